import { criteria, learnsOpportunity } from './criteria.ts';
import { CONSTANTS } from './constants.ts';
import { nameKey } from './formula/language.ts';
import { namesIn } from './formula/parse.ts';
import { defaultOf, getParameter, parameters, serves, valueForAsset } from './parameters.ts';
import { paysCosts } from './trading-parameters.ts';
import type { Experiment, Model } from './types.ts';
import { CHOLESKY_NOTICE, hasCholeskyMarket } from './version.ts';

const ASSETS_NAMED = 3;

/** The words that say which assets fail a test: none for a lone asset, undefined if none fails. */
function failing({ assets, names }: Model, fails: (asset: number) => boolean): string | undefined {
  const found = Array.from({ length: assets }, (_, asset) => asset).filter(fails);
  if (!found.length) return undefined;
  if (found.length === assets) return assets === 1 ? '' : ' for every asset';
  const named = found.slice(0, ASSETS_NAMED).map((asset) => names?.[asset] || `asset ${asset + 1}`);
  const more = found.length - named.length;
  return ` for ${named.join(', ')}${more ? ` and ${more} more` : ''}`;
}

function* fellerWarning({ model, solver }: Experiment): Generator<string> {
  const where = failing(model, (asset) => {
    const [kappa, theta, sigma] = [model.kappa, model.theta, model.sigma].map((value) =>
      valueForAsset(value, asset),
    );
    // The allowance keeps a market exactly on the boundary from failing by rounding.
    return 2 * kappa * theta < sigma * sigma * (1 - 1e-12);
  });
  if (where === undefined) return;
  const bias =
    solver.method === 'paper'
      ? ' The paper method’s Euler scheme is then biased: prefer the fast method.'
      : '';
  yield (
    `Feller’s condition 2κθ ≥ σ² fails${where}, so the variance can reach zero, which the paper assumes away. ` +
    `Lower model.sigma, or raise model.kappa or model.theta, to meet it.${bias}`
  );
}

function* correlationWarning({ model, criterion, solver }: Experiment): Generator<string> {
  if (!learnsOpportunity({ criterion, solver })) return;
  const isRandom = (asset: number): boolean => valueForAsset(model.sigma, asset) > 0;
  const size = (asset: number): number => Math.abs(valueForAsset(model.rho, asset));
  // In a complete market the claim is replicated, which needs no such assumption.
  if (failing(model, (asset) => isRandom(asset) && size(asset) < 1) === undefined) return;
  const where = failing(model, (asset) => isRandom(asset) && size(asset) >= Math.SQRT1_2);
  if (where === undefined) return;
  yield (
    `The paper’s assumption ρ² < ½ fails${where}, so it does not prove that these equations give the ` +
    'mean-variance hedge. Keep model.rho between −0.7 and 0.7, or take local risk, to stay within its results.'
  );
}

function* unusedSettingWarnings(experiment: Experiment): Generator<string> {
  const { method } = experiment.solver;
  for (const parameter of parameters) {
    const { path } = parameter;
    if (getParameter(experiment, path) === defaultOf(experiment, path)) continue;
    if (path.startsWith('risk.') && path !== criteria[experiment.criterion].setting)
      yield `${path} has no effect: the criterion is ${experiment.criterion}.`;
    if (serves(parameter, method)) continue;
    yield `${path} has no effect: only the ${parameter.methods!.join(' or the ')} method uses it, and the method is ${method}.`;
  }
}

function* unusedConstantWarnings({ claim }: Experiment): Generator<string> {
  const used = namesIn(claim.formula ?? '').map(nameKey);
  for (const name of Object.keys(claim.constants ?? {})) {
    if (!used.includes(nameKey(name)))
      yield `${CONSTANTS}.${name} has no effect: the payoff does not use it.`;
  }
}

function* scheduleWarning({ solver }: Experiment): Generator<string> {
  const { method, iterations, partialIterations, learningRate, secondLearningRate } = solver;
  if (method !== 'paper' || partialIterations < iterations || secondLearningRate === learningRate) return;
  yield (
    `The second learning rate is never reached: solver.partialIterations is ${partialIterations}, and training ` +
    `ends after ${iterations}. Lower it, or raise solver.iterations.`
  );
}

function* sureCostWarning(experiment: Experiment): Generator<string> {
  const { solver, criterion } = experiment;
  if (solver.method !== 'direct' || criteria[criterion].setting || !paysCosts(experiment)) return;
  yield (
    'A variance does not count a sure cost, so this hedge may trade merely to pay away its gains. ' +
    'To weigh costs against risk, take the entropic risk or the expected shortfall.'
  );
}

/** Sentences on where an experiment leaves the paper's assumptions, or sets what its method ignores. */
export function assumptionWarnings(experiment: Experiment): string[] {
  return [
    ...(hasCholeskyMarket(experiment) ? [CHOLESKY_NOTICE] : []),
    ...fellerWarning(experiment),
    ...correlationWarning(experiment),
    ...unusedSettingWarnings(experiment),
    ...unusedConstantWarnings(experiment),
    ...scheduleWarning(experiment),
    ...sureCostWarning(experiment),
  ];
}
