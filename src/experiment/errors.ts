/** A stretch of a text: from the character `from`, counted from 0, up to but without `to`. */
export interface Place {
  from: number;
  to: number;
}

/** One reason to refuse input: the field, as a dotted path such as `model.rho[2]`, and the cause. */
export interface Problem {
  field: string;
  cause: string;
  /** Where in a formula the fault lies. */
  place?: Place;
}

const PROBLEMS_IN_MESSAGE = 12;

/** Input that was refused before any work. The command exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(readonly problems: Problem[]) {
    const lines = problems.slice(0, PROBLEMS_IN_MESSAGE).map(({ field, cause }) => `${field}: ${cause}`);
    if (problems.length > lines.length) lines.push(`and ${problems.length - lines.length} more`);
    super(lines.join('\n'));
  }
}

export function refuse(field: string, cause: string): never {
  throw new InputError([{ field, cause }]);
}

export function refuseAny(problems: Problem[]): void {
  if (problems.length) throw new InputError(problems);
}

/** A user's text as a message shows it: in quotes, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** "1 row", "3 rows" */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
