/** Checks of fields against each other. */
import { criterionOf } from './criteria.ts';
import { plural, type Problem, refuseAny } from './errors.ts';
import { CORRELATION_ROUNDING } from './fields.ts';
import { formulaOf } from './formula/parse.ts';
import { estimateMemory, formatBytes, isMixed, limits } from './limits.ts';
import { isInvertible, isPositiveDefinite } from './matrix.ts';
import { getParameter, parameters, valueForAsset } from './parameters.ts';
import type { Experiment, Model } from './types.ts';

/** Shares divide by A, so a smaller row would overflow single precision. */
const SMALLEST_ROW = 1e-8;

function* lengthProblems(experiment: Experiment): Generator<Problem> {
  const { assets } = experiment.model;
  for (const { path, perAsset } of parameters) {
    const value = getParameter(experiment, path);
    if (!Array.isArray(value)) continue;
    if (value.length !== assets) {
      const has = plural(value.length, perAsset ? 'value' : 'row');
      yield { field: path, cause: `has ${has}, but model.assets is ${assets}; give one for each asset` };
    } else if (!perAsset) {
      const rows = value as number[][];
      const bad = rows.findIndex((row) => row.length !== assets);
      if (bad < 0) continue;
      const cause = `has ${plural(rows[bad].length, 'value')}, but the matrix must be ${assets} × ${assets}`;
      yield { field: `${path}[${bad}]`, cause };
    }
  }
}

function* settingProblems({ model, solver }: Experiment): Generator<Problem> {
  if (model.A && model.correlation !== undefined) {
    yield { field: 'model.correlation', cause: 'stands in place of model.A; give one of them, not both' };
  }
  for (const start of ['priceStart', 'opportunityStart'] as const) {
    const [low, high] = [solver[`${start}Low`], solver[`${start}High`]];
    if (low > high)
      yield { field: `solver.${start}Low`, cause: `${low} is above solver.${start}High, ${high}` };
  }
}

/** The fewest paths in its tail from which an expected shortfall is estimated. */
const LEAST_TAIL = 100;

function* riskProblems(experiment: Experiment): Generator<Problem> {
  const { risk, trading, solver } = experiment;
  const { label, methods, setting } = criterionOf(experiment);
  if (!methods.includes(solver.method)) {
    const why = trading.varianceSwap ? ', which trading.varianceSwap needs' : '';
    yield {
      field: 'criterion',
      cause:
        `${label.toLowerCase()} is no risk of the final loss, so the direct method${why ? `${why},` : ''} cannot minimise it; ` +
        `take mean-variance, or ${why ? 'do without the swap' : 'the fast method'}`,
    };
  }
  if (setting !== 'risk.level') return;
  const tail = (1 - risk.level) * solver.pricingPaths;
  if (risk.level === 0 || risk.level === 1) {
    const meaning = risk.level
      ? 'the worst loss of all, which has no bound'
      : 'the mean loss, which no hedge lowers';
    yield {
      field: setting,
      cause: `must lie strictly between 0 and 1: at ${risk.level} the shortfall is ${meaning}`,
    };
  } else if (tail < LEAST_TAIL) {
    yield {
      field: setting,
      cause: `leaves a tail too thin to estimate: fewer than ${LEAST_TAIL} of ${solver.pricingPaths} paths; lower it, or raise solver.pricingPaths`,
    };
  }
}

function* sizeProblems(experiment: Experiment): Generator<Problem> {
  const { model, solver } = experiment;
  if (isMixed(model) && model.assets > limits.mixedAssets) {
    const cause = `the limit with model.A or a correlation is ${limits.mixedAssets}, not ${model.assets}`;
    yield { field: 'model.assets', cause };
  }
  const bytes = estimateMemory(experiment);
  if (bytes <= limits.memoryBytes) return;
  const other = solver.method === 'paper' ? ', or take the fast method' : ' or solver.substeps';
  yield {
    field: 'solver',
    cause:
      `training would need about ${formatBytes(bytes)} of memory, and the limit is ${formatBytes(limits.memoryBytes)}; ` +
      `lower model.assets, solver.steps, solver.batch, solver.width${other}`,
  };
}

function mixingFault(rows: number[][]): string | undefined {
  const vanishing = rows.findIndex((row) => row.every((entry) => Math.abs(entry) < SMALLEST_ROW));
  if (vanishing >= 0) return `is singular: row ${vanishing + 1} is zero, or nearly so`;
  if (isInvertible(Float64Array.from(rows.flat()), rows.length)) return;
  return 'is singular, or nearly so: one row is a combination of the others, so the shares are not determined';
}

function commonCorrelationFault(correlation: number, assets: number): string | undefined {
  const smallestEigenvalue = Math.min(1 - correlation, 1 + (assets - 1) * correlation);
  if (assets === 1 || smallestEigenvalue > CORRELATION_ROUNDING) return;
  const lowest = Number((-1 / (assets - 1)).toPrecision(4));
  return `must lie strictly between ${lowest} and 1 for ${assets} assets, or the matrix is not positive definite and A is singular`;
}

function correlationFault(rows: number[][]): string | undefined {
  const size = rows.length;
  for (let i = 0; i < size; i++) {
    if (Math.abs(rows[i][i] - 1) > CORRELATION_ROUNDING) {
      return `must have 1 on its diagonal, but row ${i + 1} has ${rows[i][i]}`;
    }
    const j = rows[i].findIndex((entry, k) => Math.abs(entry - rows[k][i]) > CORRELATION_ROUNDING);
    if (j >= 0) {
      return `must be symmetric, but row ${i + 1}, column ${j + 1} is ${rows[i][j]} and its mirror image is ${rows[j][i]}`;
    }
  }
  if (isPositiveDefinite(Float64Array.from(rows.flat()), size)) return;
  return 'is not positive definite: these correlations contradict each other, or make A singular';
}

function* matrixProblems({ A, correlation, assets }: Model): Generator<Problem> {
  let cause: string | undefined;
  if (A) cause = mixingFault(A);
  else if (typeof correlation === 'number') cause = commonCorrelationFault(correlation, assets);
  else if (correlation) cause = correlationFault(correlation);
  if (cause) yield { field: A ? 'model.A' : 'model.correlation', cause };
}

/** E ∫ v dt up to maturity. */
function totalVariance(model: Model, asset: number, maturity: number): number {
  const [kappa, theta, v0] = [model.kappa, model.theta, model.v0].map((value) => valueForAsset(value, asset));
  const memory = kappa > 1e-9 ? -Math.expm1(-kappa * maturity) / kappa : maturity;
  return theta * maturity + (v0 - theta) * memory;
}

/** Each field may be in range while together they take prices beyond single precision. */
function* growthProblems({ model, claim: { maturity } }: Experiment): Generator<Problem> {
  const variances = Array.from({ length: model.assets }, (_, j) => totalVariance(model, j, maturity));
  const logMove = (entry: number, j: number): number =>
    (Math.abs(entry * valueForAsset(model.mu, j)) + (entry * entry) / 2) * variances[j];
  const prices = Math.max(
    ...variances.map(
      (_, i) => model.A?.[i].reduce((sum, entry, j) => sum + logMove(entry, j), 0) ?? logMove(1, i),
    ),
  );
  const bank = variances.reduce((sum, v, j) => sum + valueForAsset(model.rbar, j) * v, model.rate * maturity);
  const growths = [
    { what: 'a price', size: prices, drivers: 'model.mu, model.theta, model.v0' },
    { what: 'the bank account', size: Math.abs(bank), drivers: 'model.rate, model.rbar' },
  ];
  for (const { what, size, drivers } of growths) {
    if (size <= limits.logGrowth) continue;
    const factor = `exp(${Math.ceil(size)})`;
    const cause = `by then ${what} may change by a factor of ${factor}, beyond what single precision can train on; shorten it, or reduce ${drivers}`;
    yield { field: 'claim.maturity', cause };
  }
}

/** The cheap checks come first, so that nothing large is allocated for an experiment past the limits. */
export function checkConsistency(experiment: Experiment): void {
  refuseAny([
    ...lengthProblems(experiment),
    ...settingProblems(experiment),
    ...riskProblems(experiment),
    ...sizeProblems(experiment),
  ]);
  formulaOf(experiment);
  refuseAny([...matrixProblems(experiment.model), ...growthProblems(experiment)]);
}
