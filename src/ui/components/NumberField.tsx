import {
  useEffect,
  useEffectEvent,
  useState,
  type ClipboardEvent,
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { InputError } from '../../experiment/errors.ts';
import { parseNumber } from '../../formats/numbers.ts';

/** The number in `text`, or else why there is none. */
export function readNumber(text: string): { value: number } | { cause: string } {
  try {
    return { value: parseNumber(text) };
  } catch (error) {
    if (error instanceof InputError) return { cause: error.problems[0].cause };
    throw error;
  }
}

const TYPING_REST_MS = 1000;

/** A longer number, such as a fitted one, is set more tightly. */
const ROOMY_LENGTH = 6;

interface Props extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: number | string | undefined;
  /** Gets the number, or the text itself if it is none. */
  onCommit: (value: number | string) => void;
  /** Gets a row or a column of a spreadsheet that is pasted in. */
  onCells?: (cells: string[]) => void;
}

/** Takes `0,05`, `5%` and `5e-2`. Text counts on Enter or on leaving the field, and a number also when typing rests. */
export function NumberField({ value, onCommit, onCells, ...input }: Props): ReactNode {
  const [draft, setDraft] = useState<string>();

  const commitNumber = useEffectEvent((text: string) => {
    const read = readNumber(text);
    if ('value' in read) onCommit(read.value);
  });
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => commitNumber(draft), TYPING_REST_MS);
    return () => clearTimeout(timer);
  }, [draft]);

  function commit(): void {
    if (draft === undefined) return;
    const read = readNumber(draft);
    setDraft(undefined);
    const entered = 'value' in read ? read.value : draft;
    if (entered !== value) onCommit(entered);
  }

  /** Left to the browser, the cells 100 and 200 would become "100 200", which reads as one number. */
  function onPaste(event: ClipboardEvent): void {
    const cells = event.clipboardData
      .getData('text')
      .trim()
      .split(/\t|[\r\n]+/);
    if (cells.length === 1) return;
    event.preventDefault();
    setDraft(onCells ? undefined : cells.slice(0, 20).join('; '));
    onCells?.(cells);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') commit();
    if (event.key !== 'Escape' || draft === undefined) return;
    event.preventDefault();
    setDraft(undefined);
  }

  const shown = draft ?? value ?? '';
  return (
    <input
      type="text"
      className="number-field"
      autoComplete="off"
      spellCheck={false}
      enterKeyHint="done"
      data-long={String(shown).length > ROOMY_LENGTH || undefined}
      value={shown}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={commit}
      onPaste={onPaste}
      onKeyDown={onKeyDown}
      {...input}
    />
  );
}
