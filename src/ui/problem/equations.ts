/** The problem that an experiment poses, as equations with its numbers in them. Prices are in money of their day. */
import { criterionOf } from '../../experiment/criteria.ts';
import { formulaOf, hasPathFunction, partsOf } from '../../experiment/formula/index.ts';
import { isMixed } from '../../experiment/limits.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Criterion, Experiment, Model } from '../../experiment/types.ts';
import { mixingOf } from '../../market/mixing.ts';
import { payoffTex } from './payoff-tex.ts';
import { matrixTex, MOST_SHOWN, numberTex, Settings, tex } from './tex.ts';

export interface Passage {
  title: string;
  /** Displayed, one to a line. */
  equations: string[];
  /** Short ones, side by side. */
  givens: string[];
  /** Sentences for `Prose`. */
  remarks: string[];
}

/** A longer formula is no clearer for being typeset. */
const MOST_PARTS = 80;

const when = <T>(holds: unknown, ...items: T[]): T[] => (holds ? items : []);

/** One asset's correlation changes nothing. */
const showsMixing = (model: Model): boolean => isMixed(model) && (model.assets > 1 || model.A !== undefined);

const hasRates = (settings: Settings): boolean =>
  !settings.isZero('model.rate') || !settings.isZero('model.rbar');

function mixing(experiment: Experiment): Pick<Passage, 'givens' | 'remarks'> {
  const { A, correlation, assets } = experiment.model;
  if (!showsMixing(experiment.model))
    return { givens: [], remarks: when(assets > 1, 'The stocks are independent of each other.') };
  if (A) return { givens: [`A = ${matrixTex(assets, (i, j) => A[i][j])}`], remarks: [] };
  const derived = (): string => {
    const { diagonal, entries } = mixingOf(experiment);
    const entry = (i: number, j: number): number =>
      diagonal ? Number(i === j) * entries[i] : entries[i * assets + j];
    return `A = ${matrixTex(assets, entry)}`;
  };
  return {
    givens: [
      typeof correlation === 'number'
        ? tex`C_{ij} = ${numberTex(correlation)} \text{ for } i \ne j`
        : `C = ${matrixTex(assets, (i, j) => correlation![i][j])}`,
      ...(assets <= MOST_SHOWN ? [derived()] : []),
    ],
    remarks: [
      experiment.version === 1
        ? '$A$ is the Cholesky factor of $C$.'
        : tex`$A = D\,C^{1/2}D^{-1}$, with $D^2 = \operatorname{diag}\big((Y_0^2 + \theta)/2\big)$, or $Y_0^2$ where $\kappa = 0$.`,
    ],
  };
}

function market(experiment: Experiment, settings: Settings): Passage {
  const { model } = experiment;
  const several = model.assets > 1;
  const sum = several ? tex`\sum_{j=1}^{${numberTex(model.assets)}}` : '';
  const of = (letter: string, index: string): string => `${letter}_{${several ? `${index},` : ''}t}`;
  const term = (name: string, index?: string): string => settings.term(`model.${name}`, index);
  const [S, Y, W, B] = [...'SYWB'].map((letter) => of(letter, 'i'));

  const factor = (j: string): string =>
    tex`${term('mu', j)}\,${of('Y', j)}^2\,dt + ${of('Y', j)}\,d${of('W', j)}`;
  const excess = showsMixing(model)
    ? tex`${sum} A${several ? '_{ij}' : ''} \Big(${factor('j')}\Big)`
    : factor('i');
  const returns = [...when(hasRates(settings), tex`r_t\,dt`), excess].join(' + ');
  const dividends = settings.isZero('model.dividend') ? '' : tex` - ${term('dividend')}\,dt`;
  const rate = [
    ...(settings.isZero('model.rate') ? [] : [term('rate')]),
    ...(settings.isZero('model.rbar') ? [] : [tex`${sum} ${term('rbar', 'j')}\,${of('Y', 'j')}^2`]),
  ].join(' + ');
  const shock = tex`${term('rho')}\,d${W} + \sqrt{1 - {${term('rho')}}^2}\,d${B}`;
  const mixed = mixing(experiment);
  return {
    title: 'The market',
    equations: [
      tex`\frac{d${S}}{${S}} = ${returns}${dividends}`,
      tex`d${Y}^2 = ${term('kappa')}\,\big(${term('theta')} - ${Y}^2\big)\,dt + ${term('sigma')}\,${Y} \Big(${shock}\Big)`,
      ...when(rate, `r_t = ${rate}`),
    ],
    givens: [
      ...when(several, tex`i = 1, \dots, ${numberTex(model.assets)}`),
      settings.equation('model.s0'),
      settings.equation('model.v0'),
      ...settings.takeLists(),
      ...mixed.givens,
    ],
    remarks: [
      `$S$ is a stock’s price and $Y^2$ ${showsMixing(model) ? 'a factor’s' : 'its'} variance, under the real-world measure.`,
      `${several ? 'All $W$ and $B$' : '$W$ and $B$'} are independent Brownian motions.`,
      ...when(
        !experiment.trading.varianceSwap && !settings.isZero('model.sigma'),
        'Nothing that is traded follows $B$.',
      ),
      ...mixed.remarks,
      ...when(!rate, 'Cash earns no interest.'),
    ],
  };
}

function claim(experiment: Experiment, settings: Settings): Passage {
  const formula = formulaOf(experiment);
  const parts = partsOf(formula);
  const isShort = parts.length <= MOST_PARTS;
  return {
    title: 'The claim',
    equations: isShort ? [`H = ${payoffTex(formula, experiment, settings)}`] : [],
    givens: [
      settings.equation('claim.maturity'),
      ...when(hasPathFunction(formula), tex`u_k = kT/${numberTex(experiment.claim.fixings)}`),
      ...settings.takeLists(),
    ],
    remarks: [
      'You pay $H$ after $T$ years.',
      ...when(!isShort, 'It is your formula, which is too long to typeset.'),
      ...when(
        parts.some(({ kind }) => kind === 'previous'),
        'A date before $u_1$ is time 0.',
      ),
    ],
  };
}

function trading(experiment: Experiment, settings: Settings): Passage {
  const { model, solver, trading } = experiment;
  const i = model.assets > 1 ? 'i,' : '';
  const sum = tex`\sum_{n=0}^{${numberTex(solver.steps - 1)}}${i && tex`\sum_{i=1}^{${numberTex(model.assets)}}`}`;
  const discount = (date: string): string => (hasRates(settings) ? tex`\beta_{${date}}` : '');
  const spot = (date: string): string => `${discount(date)} S_{${i}${date}}`;
  const grown = settings.isZero('model.dividend') ? '' : `e^{q${i && '_i'} T/N}`;
  const change = (held: string): string => tex`|${held}_{${i}n} - ${held}_{${i}n-1}|`;
  const withSwap = (shares: string, swaps: string): string =>
    trading.varianceSwap ? tex`\Big(${shares} + ${swaps}\Big)` : shares;

  const gains = withSwap(
    tex`\xi_{${i}n} \big(${grown} ${spot('t_{n+1}')} - ${spot('t_n')}\big)`,
    tex`\zeta_{${i}n} \big(U_{${i}t_{n+1}} - U_{${i}t_n}\big)`,
  );
  const traded = withSwap(tex`${change('\\xi')}\,${spot('t_n')}`, tex`${change('\\zeta')}\,U_{${i}t_n}`);
  const hasCosts = paysCosts(experiment);
  return {
    title: 'The hedge',
    equations: [
      tex`\text{gains} = ${sum} ${gains}`,
      ...(hasCosts ? [tex`\text{costs} = ${sum} ${settings.term('trading.cost')}\,${traded}`] : []),
      tex`\text{loss} = ${discount('T')} H ${hasCosts ? tex`+ \text{costs}` : ''} - \text{gains}`,
    ],
    givens: [
      settings.equation('solver.steps'),
      't_n = nT/N',
      ...when(hasRates(settings), tex`\beta_t = \exp\big(-\textstyle\int_0^t r_s\,ds\big)`),
      ...when(trading.varianceSwap, tex`U_{${i}t} = \hat{\mathbb E}_t \textstyle\int_0^T Y_{${i}s}^2\,ds`),
      ...settings.takeLists(),
    ],
    remarks: [
      tex`From each date $t_n$ to the next you hold $\xi_n$ shares${trading.varianceSwap ? tex` and $\zeta_n$ variance swaps` : ''}.`,
      ...when(trading.varianceSwap, 'A swap’s discounted value $U$ is a mean under the minimal measure.'),
      ...when(grown, 'Dividends are reinvested until the next date.'),
      ...when(hasCosts, 'You start with nothing, and sell nothing at maturity.'),
    ],
  };
}

type Aim = (experiment: Experiment, settings: Settings) => [equation: string, remark: string];

const holdings = ({ trading }: Experiment): string => (trading.varianceSwap ? tex`\xi,\,\zeta` : tex`\xi`);

const aims: Record<Criterion, Aim> = {
  'mean-variance': (experiment) =>
    experiment.solver.method === 'direct'
      ? [tex`\min_{${holdings(experiment)}}\ \operatorname{Var}(\text{loss})`, 'The price is the mean loss.']
      : [
          tex`\min_{X_0,\,\xi}\ \mathbb E\big[(\text{loss} - X_0)^2\big]`,
          'The price $X_0$ is the capital that you start with, and you add none later.',
        ],
  'local-risk': (_, settings) => [
    tex`\min_{X_n,\,\xi_n}\ \mathbb E_{t_n}\big[(X_{n+1} - X_n - \text{gains of step } n)^2\big], \qquad X_N = ${hasRates(settings) ? tex`\beta_T` : ''} H`,
    'On each date you top the portfolio up to its new value $X$. The price is $X_0$.',
  ],
  entropic: (experiment, settings) => [
    tex`\min_{${holdings(experiment)}}\ \frac{1}{${settings.term('risk.aversion')}} \log \mathbb E\big[\exp(${settings.term('risk.aversion')} \cdot \text{loss})\big]`,
    'This risk is the least capital for which you would sell the claim.',
  ],
  'expected-shortfall': (experiment, settings) => [
    tex`\min_{x,\,${holdings(experiment)}}\ x + \frac{\mathbb E\big[\max(\text{loss} - x,\ 0)\big]}{1 - ${settings.term('risk.level')}}`,
    tex`This is the mean of the worst $1 - \alpha$ of the losses.`,
  ],
};

function aim(experiment: Experiment, settings: Settings): Passage {
  const [equation, remark] = aims[experiment.criterion](experiment, settings);
  const isBsde = experiment.solver.method !== 'direct';
  return {
    title: criterionOf(experiment).title,
    equations: [equation],
    givens: [],
    remarks: [
      remark,
      ...when(
        isBsde,
        'The solver learns the BSDE of this problem in continuous time, and trades on the $N$ dates.',
      ),
      ...when(isBsde && paysCosts(experiment), 'It learns as if there were no costs, and then pays them.'),
    ],
  };
}

export function equationsOf(experiment: Experiment): Passage[] {
  const settings = new Settings(experiment);
  return [market, claim, trading, aim].map((passage) => passage(experiment, settings));
}
