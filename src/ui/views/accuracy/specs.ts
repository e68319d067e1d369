import { formulaOf, partsOf } from '../../../experiment/formula/index.ts';
import type { Experiment } from '../../../experiment/types.ts';
import type { BandProfile, PathErrors, ShareProfile, Unlearned } from '../../../study/analysis/types.ts';
import { bandSeries } from '../../chart/band.ts';
import type { ChartSpec, Meaning, Series } from '../../chart/spec.ts';
import { formatNumber } from '../../format.ts';
import { assetName } from '../../names.ts';
import { timeAxis } from '../common.ts';

export type ErrorKind = 'price' | 'shares' | 'cash' | 'cashOverSpot' | 'opportunity';

const kinds: Record<ErrorKind, { title: string; meaning: Meaning; unit?: string; lookFor: string }> = {
  price: {
    title: 'Price error',
    meaning: 'price',
    unit: 'currency²',
    lookFor: 'Each step adds a small miss to the price path $X$, so this error builds up over time.',
  },
  shares: {
    title: 'Shares error',
    meaning: 'shares',
    lookFor: 'Look near maturity, where the hedge $\\xi$ turns steep and is hardest to learn.',
  },
  cash: {
    title: 'Cash error',
    meaning: 'cash',
    unit: 'currency²',
    lookFor: 'A miss in the shares comes back in the cash $\\psi$, multiplied by the spot.',
  },
  cashOverSpot: {
    title: 'Cash error over spot',
    meaning: 'cash',
    lookFor: 'The paper’s figures measure $\\psi / S$, whose error should be close to that of the shares.',
  },
  opportunity: {
    title: 'Opportunity error',
    meaning: 'opportunity',
    lookFor: 'The miss of the first stage, against the closed form of $L$. The price equation inherits it.',
  },
};

export function errorSpec(kind: ErrorKind, experiment: Experiment, errors?: PathErrors): ChartSpec {
  const { title, meaning, unit, lookFor } = kinds[kind];
  const curve = errors?.[kind];
  const against = kind !== 'opportunity' && errors?.source === 'pde' ? 'the PDE' : 'exact';
  const series: Series[] = curve
    ? [
        { name: `Against ${against}`, legend: false, meaning, x: curve.time, y: curve.values },
        {
          name: 'Mean over time',
          legend: `Mean ${formatNumber(curve.mean, 2)}`,
          meaning: 'reference',
          faint: true,
          x: [0, experiment.claim.maturity],
          y: [curve.mean, curve.mean],
        },
      ]
    : [];
  return {
    id: `error-${kind === 'cashOverSpot' ? 'cash' : kind}`,
    title,
    lookFor,
    x: timeAxis(experiment),
    y: { label: 'MSE', unit },
    series,
  };
}

export function profileSpec(
  experiment: Experiment,
  profile?: Unlearned<ShareProfile> & Partial<ShareProfile>,
): ChartSpec {
  const series: Series[] = [];
  const x = profile?.spot.map((discounted) => discounted / profile.discount) ?? [];
  if (profile?.learned) series.push({ name: 'Solver', meaning: 'shares', x, y: profile.learned });
  if (profile?.exact)
    series.push({ name: 'Exact', meaning: 'reference', reference: true, x, y: profile.exact });
  const several = experiment.model.assets > 1;
  const remembers = partsOf(formulaOf(experiment)).some((part) => 'of' in part);
  const guide =
    profile && !profile.exact
      ? 'The learned hedge as one price moves. This claim has no exact curve in this market to lay over it.'
      : 'Slide towards maturity: the hedge sharpens where the payoff bends.';
  return {
    id: 'profile',
    title: several && profile ? `Shares of ${assetName(experiment, profile.asset)}` : 'Shares by spot',
    lookFor: guide + (remembers ? ' Every fixing so far is held at the initial prices.' : ''),
    x: { label: 'Spot', symbol: 'S_t', unit: 'currency' },
    y: { label: 'Shares', symbol: 'ξ_t' },
    series,
  };
}

export function bandSpec(
  experiment: Experiment,
  profile: Unlearned<BandProfile> & Partial<BandProfile>,
): ChartSpec {
  const { spot, discount, asset, learned, exact, whalleyWilmott, delta, notes } = profile;
  const x = spot.map((discounted) => discounted / discount);
  const series = bandSeries(x, 'line', learned, exact);
  if (whalleyWilmott) {
    const style = { legend: 'Whalley–Wilmott', meaning: 'whalley-wilmott', faint: true, x } as const;
    for (const edge of ['lower', 'upper'] as const)
      series.push({ ...style, name: `${style.legend}, ${edge} edge`, y: whalleyWilmott[edge] });
  }
  if (delta) series.push({ name: 'Delta', meaning: 'unhedged', faint: true, x, y: delta });
  return {
    ...profileSpec(experiment),
    title: experiment.model.assets > 1 ? `No-trade band of ${assetName(experiment, asset)}` : 'No-trade band',
    lookFor: [
      'A holding inside the band is left alone, and one outside is moved to the nearer edge.',
      ...notes,
    ].join(' '),
    series,
  };
}
