import { criterionOf } from '../experiment/criteria.ts';
import { isMixed } from '../experiment/limits.ts';
import type { Model } from '../experiment/types.ts';
import { ASSETS_SHOWN, formatCorrelation, formatVolatility, type Returns } from '../market/implied.ts';
import { type Reference, reference } from '../study/reference.ts';
import { columns, estimate, figure, headline, shareList } from './format.ts';
import { type InputFlags, loadInput } from './input.ts';
import { print, printJson, warn } from './output.ts';

function summary({ experiment, opportunity, exact, pde, monteCarlo, reasons }: Reference): string {
  const { label, setting } = criterionOf(experiment);
  const nameOf = ({ frictionless }: { frictionless?: boolean }): string =>
    frictionless ? 'fair price' : setting ? `least ${label.toLowerCase()}` : 'price';
  const quote = (known: NonNullable<Reference['exact']>): string =>
    `${nameOf(known)} ${figure(known.price)}, shares ${shareList(known.shares, experiment.model.names)}`;
  const sampled =
    monteCarlo &&
    `${nameOf(monteCarlo)} ${estimate(monteCarlo.price, monteCarlo.standardError)}, ` +
      `shares ${shareList(monteCarlo.shares, experiment.model.names)} ` +
      `± ${figure(Math.max(...monteCarlo.sharesError), 2)}, on ${monteCarlo.paths} paths`;
  const rows = [
    ...(reasons.optimum ? [['optimum', reasons.optimum]] : []),
    ['exact', exact ? quote(exact) : reasons.exact!],
    ['PDE', pde ? quote(pde) : reasons.pde!],
    ['Monte Carlo', sampled ?? reasons.monteCarlo!],
    ['L₀', reasons.opportunity ?? figure(opportunity, 8)],
  ];
  return `${headline(experiment)}\n\n${columns(rows, 'left')}`;
}

function returnsTable(when: string, { volatility, correlation }: Returns, { names }: Model): string {
  const shown = correlation.map((_, asset) => names?.[asset] || `asset ${asset + 1}`);
  const rows = correlation.map((row, asset) => [
    shown[asset],
    formatVolatility(volatility[asset]),
    ...row.map(formatCorrelation),
  ]);
  return columns([[when, 'volatility', ...shown], ...rows], 'right');
}

function impliedTables({ experiment: { model }, implied }: Reference): string {
  const which = model.assets > ASSETS_SHOWN ? `first ${ASSETS_SHOWN} assets` : 'assets';
  return [
    `The volatilities and correlations of the ${which}. κ, θ, σ and ρ belong to the factors, which A mixes.`,
    returnsTable('today', implied, model),
    returnsTable('long run', implied.longRun, model),
  ].join('\n\n');
}

export async function referenceCommand(file: string, flags: InputFlags & { json?: boolean }): Promise<void> {
  const { state, warnings } = await loadInput(file, flags);
  const result = reference(state.experiment, flags.json ? {} : { impliedAssets: ASSETS_SHOWN });
  warn(result.warnings);
  if (flags.json) printJson({ ...result, warnings: [...warnings, ...result.warnings] });
  else if (isMixed(result.experiment.model)) print(`${summary(result)}\n\n${impliedTables(result)}`);
  else print(summary(result));
}
