import { MEASURES, type QuoteOptions, TIME_UNITS } from '../../../formats/quotes/options.ts';

export interface Question {
  label: string;
  kind: 'number' | 'date' | 'text' | { value: string; label: string }[];
  example?: string;
}

/** What a file of quotes may lack, by the field under which the reader asks for it. */
export const questions = {
  spot: { label: 'Spot', kind: 'number' },
  date: { label: 'Day of the quotes', kind: 'date' },
  expiry: { label: 'Expiry date', kind: 'date' },
  rate: { label: 'Rate', kind: 'number', example: '4%' },
  dividend: { label: 'Dividend', kind: 'number', example: '1.5%' },
  underlying: { label: 'Underlying', kind: 'text' },
  dateOrder: {
    label: 'Dates are',
    kind: [
      { value: 'dmy', label: 'day, month, year' },
      { value: 'mdy', label: 'month, day, year' },
      { value: 'ymd', label: 'year, month, day' },
    ],
  },
  decimal: {
    label: 'Decimal mark',
    kind: [
      { value: '.', label: 'Point' },
      { value: ',', label: 'Comma' },
    ],
  },
  timeUnit: {
    label: 'Maturities are in',
    kind: TIME_UNITS.map((value) => ({ value, label: value })),
  },
  use: { label: 'The figures are', kind: MEASURES.map((value) => ({ value, label: value })) },
} satisfies { [Key in keyof QuoteOptions]?: Question };

export type Topic = keyof typeof questions;

/** As typed. */
export type Answers = Partial<Record<Topic, string>>;

export function isTopic(field: string): field is Topic {
  return Object.hasOwn(questions, field);
}
