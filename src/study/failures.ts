/** Why a run ends without a result. */
import type { Contract } from '../claim/contract.ts';
import { MARKET_FAULT, partAt } from '../claim/ledger.ts';
import { quote } from '../experiment/errors.ts';
import type { Operator } from '../experiment/formula/tree.ts';
import { RunError } from './types.ts';

export function diverged(symptom: string): RunError {
  return new RunError(
    'diverged',
    `The run diverged: ${symptom}. Lower solver.learningRate, raise solver.steps, or take a milder market.`,
  );
}

const CAUSES: Partial<Record<Operator, string>> = {
  '/': 'divides by zero',
  '^': 'takes a fractional power of a negative number, or grows past single precision',
  log: 'takes the logarithm of a number that is not positive',
  sqrt: 'takes the root of a negative number',
};

export function undefinedPayoff(contract: Contract, fault: number): RunError {
  if (fault === MARKET_FAULT) return diverged('the simulated prices overflow');
  const part = partAt(contract, fault);
  const cause = (part?.kind === 'apply' && CAUSES[part.operator]) || 'grows past single precision';
  return new RunError(
    'payoff',
    `claim.formula: the payoff is not finite on some paths, where ${quote((part ?? contract.formula).text)} ${cause}. ` +
      'Keep it within range with max, min or if.',
  );
}

export function thinTail(setting: string, effectivePaths: number, paths: number): RunError {
  return new RunError(
    'risk',
    `${setting}: the risk cannot be estimated, since its tail is too thin: about ${Math.round(effectivePaths)} of ` +
      `${paths} paths make the whole figure. Lower it, or raise solver.pricingPaths.`,
  );
}

const UNBOUNDED_RISK =
  'the expected shortfall is unbounded below: in this market a bet on the drift has a negative one by itself, ' +
  'and a larger bet a lower one. Raise it, lower model.mu, or take the entropic risk';

export const unboundedRisk = (): RunError => new RunError('risk', `risk.level: ${UNBOUNDED_RISK}.`);
