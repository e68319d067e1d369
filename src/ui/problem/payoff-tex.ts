/** A claim's formula as mathematics. It is printed from the tree, which holds numbers and no names. */
import type { Fold, Formula, FormulaOf } from '../../experiment/formula/tree.ts';
import type { Experiment } from '../../experiment/types.ts';
import { commonValue, numberTex, tex, type Settings } from './tex.ts';

/** How tightly a piece holds together. A sum over the fixings or the assets reaches to the right, as `SUM` does. */
const [SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3];

type Piece = [text: string, binding: number];

/** A date, or so many fixings before the k-th. */
type When = string | number;

const dateTex = (when: When): string => (typeof when === 'string' ? when : `u_{k${when ? `-${when}` : ''}}`);

const bracketed = ([text, binding]: Piece, needed: number): string =>
  binding < needed ? tex`\left(${text}\right)` : text;

function applied({ operator }: FormulaOf<'apply'>, operands: Piece[]): Piece {
  const [a, b, c] = operands.map(([text]) => text);
  const [left, right] = operands;
  switch (operator) {
    case '+':
      return [`${a} + ${bracketed(right, PRODUCT)}`, SUM];
    case '-':
      return [`${a} - ${bracketed(right, PRODUCT)}`, SUM];
    case 'negate':
      return [`-${bracketed(left, PRODUCT)}`, SUM];
    case '*':
      return [tex`${bracketed(left, PRODUCT)} \cdot ${bracketed(right, PRODUCT)}`, PRODUCT];
    case '/':
      return [tex`\frac{${a}}{${b}}`, POWER];
    case '^':
      return [`{${bracketed(left, ATOM)}}^{${b}}`, POWER];
    case 'abs':
      return [tex`\left|${a}\right|`, ATOM];
    case 'sqrt':
      return [tex`\sqrt{${a}}`, POWER];
    case 'exp':
    case 'log':
    case 'max':
    case 'min':
      return [tex`${'\\' + operator}\left(${operands.map(([text]) => text).join(tex`,\ `)}\right)`, POWER];
    case '<':
    case '>':
    case '<=':
    case '>=': {
      const sign = operator.replace('<=', tex`\le`).replace('>=', tex`\ge`);
      return [tex`\mathbb{I}\left\{${a} ${sign} ${b}\right\}`, ATOM];
    }
    case 'if':
      return [
        tex`\left.\begin{cases} ${b} & \text{if } ${a} \ne 0 \\ ${c} & \text{otherwise} \end{cases}\right\}`,
        ATOM,
      ];
  }
}

export function payoffTex(formula: Formula, { model, claim }: Experiment, settings: Settings): string {
  const [assets, fixings] = [model.assets, claim.fixings].map((count) => numberTex(count));
  const folds: Record<Fold, string> = {
    total: tex`\sum_{k=1}^{${fixings}}`,
    average: tex`\frac{1}{${fixings}} \sum_{k=1}^{${fixings}}`,
    highest: tex`\max_{1 \le k \le ${fixings}}`,
    lowest: tex`\min_{1 \le k \le ${fixings}}`,
  };
  const overAssets = { basket: tex`\sum_{i=1}^{${assets}}`, best: tex`\max_i`, worst: tex`\min_i` };
  const price = (asset: number | string, when: When): string =>
    `S_{${model.assets > 1 ? `${asset},` : ''}${dateTex(when)}}`;

  function print(part: Formula, when: When): Piece {
    switch (part.kind) {
      case 'number': {
        const text = numberTex(part.value);
        return [text, part.value < 0 ? SUM : text.includes('cdot') ? PRODUCT : ATOM];
      }
      case 'price':
        return [price(part.asset + 1, when), ATOM];
      case 'basket':
      case 'best':
      case 'worst': {
        const isPlain = commonValue(claim.weights) === 1;
        const weighted = (isPlain ? '' : tex`${settings.term('claim.weights')}\,`) + price('i', when);
        if (model.assets === 1) return [weighted, isPlain ? ATOM : PRODUCT];
        return [`${overAssets[part.kind]} ${weighted}`, SUM];
      }
      case 'apply':
        return applied(
          part,
          part.operands.map((operand) => print(operand, when)),
        );
      case 'fold':
        return [`${folds[part.fold]} ${bracketed(print(part.of, 0), PRODUCT)}`, SUM];
      case 'previous':
        return print(part.of, (when as number) + 1);
      case 'at':
        return print(part.of, numberTex(part.time));
    }
  }
  return print(formula, 'T')[0];
}
