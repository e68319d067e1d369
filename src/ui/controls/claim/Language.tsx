import type { ReactNode } from 'react';

const rows = [
  ['S1 S2 …', 'A price: at maturity, or at each fixing inside a path function'],
  ['B best worst', 'The sum, largest and smallest of the weighted prices'],
  ['K T m', 'Strike, maturity, number of assets'],
  ['average(x) total(x) highest(x) lowest(x)', 'Path functions, over the fixings'],
  ['previous(x)', 'Inside one: x at the fixing before'],
  ['at(t,\u00a0x)', 'x at the date t'],
  ['+ - * / ^ max min abs exp log sqrt if(c,\u00a0a,\u00a0b)', 'As usual'],
  ['< <= > >=', '1 if true, else 0'],
  ['U cap …', 'Any other name can have a slider'],
];

export function Language(): ReactNode {
  return (
    <dl className="formula-language">
      {rows.map(([words, meaning]) => (
        <div key={words}>
          <dt>{words}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}
