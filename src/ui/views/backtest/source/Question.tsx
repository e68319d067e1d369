import type { ReactNode } from 'react';
import { DATE_ORDER_FIELD } from '../../../../formats/dates.ts';
import type { Answers, Question as Asked } from '../../../../worker/history-files.ts';
import { Button } from '../../../components/Button.tsx';
import { Note } from '../../../components/Labels.tsx';
import { answer, dismissRefusal } from './store.ts';

const ORDERS: [string, Answers][] = [
  ['Day first', { dateOrder: 'dmy' }],
  ['Month first', { dateOrder: 'mdy' }],
  ['Year first', { dateOrder: 'ymd' }],
];
const MARKS: [string, Answers][] = [
  ['Decimal point', { decimal: '.' }],
  ['Decimal comma', { decimal: ',' }],
];

/** Asks what a file leaves open. Of the orders of a date, it offers those that the reader found possible. */
export function Question({ question: { field, cause } }: { question: Asked }): ReactNode {
  const choices =
    field === DATE_ORDER_FIELD
      ? ORDERS.filter(([, { dateOrder }]) => cause.includes(`(${dateOrder})`))
      : MARKS;
  return (
    <Note tone="warning" verbatim>
      {cause}.
      <div className="row">
        {choices.map(([label, answers]) => (
          <Button key={label} onClick={() => void answer(answers)}>
            {label}
          </Button>
        ))}
        <Button kind="quiet" onClick={dismissRefusal}>
          Cancel
        </Button>
      </div>
    </Note>
  );
}
