/** What the assets' returns really do once A has mixed the factors: their covariance is A diag(v) Aᵀ. */
import { valueForAsset } from '../experiment/parameters.ts';
import type { Model } from '../experiment/types.ts';
import { dot, type Market } from './market.ts';
import type { Mixing } from './mixing.ts';

export interface Returns {
  /** Of every asset. */
  volatility: number[];
  /** Of the first assets, as many as were asked for. An asset without volatility has 0 with every other. */
  correlation: number[][];
}

/** Today, at the variances v₀. */
export interface Implied extends Returns {
  /** At the variances θ, or v₀ where κ is 0. */
  longRun: Returns;
  /** Sentences on where they stray from what was typed. */
  warnings: string[];
}

/** Relative for a volatility, absolute for a correlation. */
const TOLERANCE = 0.05;

/** Enough rows and columns of a correlation matrix for a person to read. */
export const ASSETS_SHOWN = 8;

type Pairwise = (i: number, j: number) => number;

/** An entry costs O(m) for a dense A, and O(1) for the others. */
function covarianceOf({ form, size }: Mixing, variances: Float64Array): Pairwise {
  if (form.kind === 'dense') {
    const roots = variances.map(Math.sqrt);
    const loadings = Array.from(roots, (_, i) => {
      const row = form.rows.subarray(i * size, (i + 1) * size);
      return row.map((entry, k) => entry * roots[k]);
    });
    return (i, j) => dot(loadings[i], loadings[j]);
  }
  const own = form.diagonal.map((entry, i) => entry * entry * variances[i]);
  if (form.kind === 'diagonal') return (i, j) => (i === j ? own[i] : 0);
  const { diagonal, left, right } = form;
  const weighted = right.map((entry, k) => entry * variances[k]);
  const common = dot(weighted, right);
  const cross = weighted.map((entry, i) => entry * diagonal[i]);
  return (i, j) =>
    (i === j ? own[i] : 0) + cross[i] * left[j] + cross[j] * left[i] + common * (left[i] * left[j]);
}

/** The assets' returns while the factors have certain variances. */
interface State {
  when: string;
  variances: Float64Array;
  volatility: number[];
  correlation: Pairwise;
}

function stateAt(mixing: Mixing, variances: Float64Array, when: string): State {
  const covariance = covarianceOf(mixing, variances);
  const volatility = Array.from(variances, (_, i) => Math.sqrt(Math.max(covariance(i, i), 0)));
  const correlation: Pairwise = (i, j) => {
    const scale = volatility[i] * volatility[j];
    if (i === j || scale === 0) return Number(i === j);
    return Math.max(-1, Math.min(1, covariance(i, j) / scale));
  };
  return { when, variances, volatility, correlation };
}

/** A figure that is not what was typed, and by how much. */
interface Stray {
  gap: number;
  words: string;
}

const nameOf = ({ names }: Model, asset: number): string => names?.[asset] || `asset ${asset + 1}`;

export function formatVolatility(volatility: number): string {
  return `${Number((100 * volatility).toPrecision(3))}%`;
}

export function formatCorrelation(correlation: number): string {
  return Number(correlation.toFixed(3)).toFixed(3).replace('-', '−');
}

function worstVolatility(model: Model, { when, variances, volatility }: State): Stray {
  const typed = variances.map(Math.sqrt);
  // A millionth is rounding, also against a typed 0.
  const gaps = typed.map((root, i) => Math.abs(volatility[i] - root) / Math.max(root, 1e-6));
  const gap = Math.max(...gaps);
  const asset = gaps.indexOf(gap);
  const figures = `${formatVolatility(volatility[asset])} ${when}, not ${formatVolatility(typed[asset])}`;
  return { gap, words: `the volatility of ${nameOf(model, asset)} is ${figures}` };
}

function worstCorrelation(model: Model, { when, volatility, correlation }: State): Stray {
  const given = model.correlation;
  if (!given) return { gap: 0, words: '' };
  const typed: Pairwise = (i, j) => valueForAsset(typeof given === 'number' ? given : given[i], j);
  let worst = { gap: 0, i: 0, j: 0 };
  for (let j = 1; j < model.assets; j++) {
    for (let i = 0; i < j; i++) {
      const gap = volatility[i] && volatility[j] ? Math.abs(correlation(i, j) - typed(i, j)) : 0;
      if (gap > worst.gap) worst = { gap, i, j };
    }
  }
  const { gap, i, j } = worst;
  const figures = `${formatCorrelation(correlation(i, j))} ${when}, not ${formatCorrelation(typed(i, j))}`;
  return { gap, words: `the correlation of ${nameOf(model, i)} and ${nameOf(model, j)} is ${figures}` };
}

function strayWarnings(model: Model, states: State[]): string[] {
  const found = [worstVolatility, worstCorrelation]
    .map((worstIn) => states.map((state) => worstIn(model, state)).sort((a, b) => b.gap - a.gap)[0])
    .filter(({ gap }) => gap > TOLERANCE + 1e-12);
  if (found.length === 0) return [];
  return [
    `The assets stray from what was typed. At worst, ${found.map(({ words }) => words).join(', and ')}. ` +
      'The variances, with their κ, θ, σ and ρ, belong to the factors, which A mixes into the assets.',
  ];
}

/** The correlation matrices cover the first `shown` assets, and the warnings cover all. */
export function impliedOf(model: Model, { mixing, v0, theta, kappa }: Market, shown: number): Implied {
  const settled = theta.map((level, j) => (kappa[j] === 0 ? v0[j] : level));
  const states = [stateAt(mixing, v0, 'today'), stateAt(mixing, settled, 'in the long run')];
  const first = Array.from({ length: Math.min(shown, model.assets) }, (_, asset) => asset);
  const [today, longRun] = states.map(({ volatility, correlation }): Returns => {
    const lower = first.map((i) => first.slice(0, i + 1).map((j) => correlation(i, j)));
    return {
      volatility,
      correlation: first.map((i) => first.map((j) => (j <= i ? lower[i][j] : lower[j][i]))),
    };
  });
  return { ...today, longRun, warnings: strayWarnings(model, states) };
}
