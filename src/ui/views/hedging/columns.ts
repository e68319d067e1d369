/** The figures by which the hedges are compared. */
import { criterionOf } from '../../../experiment/criteria.ts';
import { paysCosts } from '../../../experiment/trading-parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { ErrorDistribution, HedgeComparison } from '../../../study/analysis/types.ts';
import { measureNames } from './specs.ts';

interface Column {
  heading: string;
  of: (hedge: ErrorDistribution) => number | undefined;
}

const percent = (level: number): string => `${Number((100 * level).toPrecision(10))}%`;

/** Only a squared error without costs has a floor to be held against. */
const hasFloor = (experiment: Experiment, { measure }: HedgeComparison): boolean =>
  measure === 'root-mean-square' && !paysCosts(experiment);

const capital: Column = { heading: 'Capital', of: ({ price }) => price };

const moments: Column[] = [
  { heading: 'Mean', of: ({ mean }) => mean },
  { heading: 'Deviation', of: ({ deviation }) => deviation },
];

function quadraticColumns({ trading }: Experiment, { strategies, unhedgeable }: HedgeComparison): Column[] {
  const floorOf: Column['of'] = ({ strategy, method }) => {
    const floor = unhedgeable.find(({ criterion }) => criterion === strategy);
    return floor && !(method === 'direct' && trading.varianceSwap) ? Math.sqrt(floor.meanSquare) : undefined;
  };
  return [
    capital,
    { heading: 'RMS', of: ({ meanSquare }) => Math.sqrt(meanSquare) },
    { heading: 'Unhedgeable', of: floorOf },
    ...moments,
    ...strategies[0].quantiles.map(({ level }, at): Column => ({
      heading: level === 0.5 ? 'Median' : percent(level),
      of: ({ quantiles }) => quantiles[at].value,
    })),
  ];
}

export function columnsOf(experiment: Experiment, comparison: HedgeComparison): Column[] {
  if (hasFloor(experiment, comparison)) return quadraticColumns(experiment, comparison);
  const paid: Column = { heading: 'Costs paid', of: ({ costs }) => costs };
  return [
    capital,
    { heading: measureNames[comparison.measure], of: ({ risk }) => risk?.value },
    { heading: '± s.e.', of: ({ risk }) => risk?.standardError },
    { heading: `Net shortfall, ${percent(comparison.level)}`, of: ({ shortfall }) => shortfall?.value },
    ...moments,
    { heading: 'Turnover', of: ({ turnover }) => turnover },
    ...(paysCosts(experiment) ? [paid] : []),
  ];
}

function capitalNote(experiment: Experiment, { strategies }: HedgeComparison): string {
  if (strategies.every(({ price }) => price === strategies[0].price)) return '';
  const chosen = criterionOf(experiment).label.toLowerCase();
  return ` Each criterion starts with its own price as capital, and the other rows with that of ${chosen}.`;
}

export function captionOf(experiment: Experiment, comparison: HedgeComparison): string {
  if (hasFloor(experiment, comparison))
    return `RMS is the root mean square; Unhedgeable is the RMS that even continuous trading leaves.${capitalNote(experiment, comparison)}`;
  return `The net shortfall is the mean of the worst ${percent(1 - comparison.level)} of the errors, so after the capital. Turnover is the value of all shares traded.`;
}
