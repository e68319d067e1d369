/** The flags that several commands share, and the readers of their values. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type ChoiceParameter, parameterAt } from '../experiment/parameters.ts';
import { DATE_ORDERS } from '../formats/dates.ts';

const MOST_THREADS = 64;

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\s*\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function wholeNumbers(text: string): number[] {
  if (/^\s*\d+\s*(,\s*\d+\s*)*$/.test(text)) return text.split(',').map(Number);
  throw new InvalidArgumentError('It must be whole numbers with commas between them, as in 1,5.');
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** A flag that stands for one choice of the experiment. */
function shorthand(flags: string, path: string, ...moreChoices: string[]): Option {
  const { choices } = parameterAt(path) as ChoiceParameter;
  return new Option(flags, `sets ${path}`).choices([...choices.map(({ value }) => value), ...moreChoices]);
}

export function withSettingFlags(command: Command, ...moreCriteria: string[]): Command {
  return command
    .optionsGroup('Changes to the experiment:')
    .option('--set <field=value>', 'sets any field, as in model.rho=-0.3; repeatable', collect)
    .addOption(shorthand('--criterion <name>', 'criterion', ...moreCriteria))
    .addOption(shorthand('--method <name>', 'solver.method'))
    .addOption(shorthand('--engine <name>', 'solver.engine'));
}

export function withInputFlags(command: Command, ...moreCriteria: string[]): Command {
  return withTextFlags(
    withSettingFlags(command, ...moreCriteria)
      .argument('<file>', 'an experiment file, a saved run, a link, or - for standard input')
      .option('--table <file>', 'per-asset parameters, from CSV or TSV')
      .option('--matrix <file>', 'the matrix A, from CSV or TSV')
      .option('--correlation <file>', 'a correlation matrix, from CSV or TSV'),
  );
}

export function withTextFlags(command: Command): Command {
  return command
    .option('--encoding <label>', 'of files that are not Unicode, as in windows-1250')
    .addOption(
      new Option('--decimal <mark>', 'settles numbers such as 1.250 in tables').choices(['point', 'comma']),
    );
}

export const threads = (): Option =>
  new Option('--threads <count>', 'threads of the cpu engine; they change no result').argParser(
    wholeNumber(1, MOST_THREADS),
  );
export const dateOrder = (): Option =>
  new Option('--date-order <order>', 'settles dates such as 01/02/2024').choices(DATE_ORDERS);
export const json = (): Option => new Option('--json', 'print JSON');
