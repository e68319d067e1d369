/** The overview's charts of the hedge along the sample scenarios. */
import { learnsOpportunity } from '../../experiment/criteria.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { TimedReferencePaths } from '../../study/analysis/types.ts';
import type { Paths } from '../../study/types.ts';
import { assetColours, showsTogether } from '../chart/assets.ts';
import { bandAlong, bandSeries } from '../chart/band.ts';
import { markStale, type Axis, type ChartSpec, type Meaning, type Series } from '../chart/spec.ts';
import { assetName } from '../names.ts';
import { timeAxis } from '../views/common.ts';

/** The paths and the references may each be of other settings than `experiment`, with the same charts. */
export interface Scenarios {
  experiment: Experiment;
  asset: number;
  paths?: Paths;
  stalePaths?: boolean;
  references?: TimedReferencePaths;
  staleReferences?: boolean;
}

interface Lines {
  meaning: Meaning;
  learned?: number[][];
  exact?: number[][] | null;
  source?: string;
}

function spanOf({ experiment, paths, references }: Scenarios): Axis {
  const ends = [paths, references].map((one) => one?.time.at(-1) ?? 0);
  return { ...timeAxis(experiment), range: [0, Math.max(experiment.claim.maturity, ...ends)] };
}

/** The references come last, so that their dashes show on top of the solver's lines. */
function scenarioSeries(
  { paths, stalePaths, references, staleReferences }: Scenarios,
  { meaning, learned, exact, source }: Lines,
): Series[] {
  const lines = (legend: string, time: number[] = [], values: number[][], style: Partial<Series>): Series[] =>
    values.map((y, scenario) => ({
      name: `${legend}, scenario ${scenario + 1}`,
      legend,
      meaning,
      scenario,
      x: time.slice(0, y.length),
      y,
      ...style,
    }));
  const name = source ?? (references?.hedge?.source === 'pde' ? 'PDE' : 'Exact');
  return [
    ...lines('Solver', paths?.time, learned ?? [], { stale: stalePaths }),
    ...lines(name, references?.time, exact ?? [], { reference: true, stale: staleReferences }),
  ];
}

function priceSpec(scenarios: Scenarios): ChartSpec {
  const { paths, references } = scenarios;
  return {
    id: 'price',
    title: 'Price paths',
    lookFor:
      'The claim’s value in sample scenarios. Each path starts at today’s price and should end at its payoff.',
    x: spanOf(scenarios),
    y: { label: 'Price', symbol: 'X_t', unit: 'currency' },
    series: scenarioSeries(scenarios, {
      meaning: 'price',
      learned: paths?.price,
      exact: references?.hedge?.price,
    }),
  };
}

function sharesSpec(scenarios: Scenarios): ChartSpec {
  const { experiment, paths, references, asset } = scenarios;
  const ofAsset = (shares?: number[][][]): number[][] | undefined =>
    shares?.map((path) => path.map((held) => held[asset]));
  const named = experiment.model.assets > 1 || experiment.model.names;
  return {
    id: 'shares',
    title: named ? `Shares of ${assetName(experiment, asset)}` : 'Shares',
    lookFor:
      'The hedge itself. Watch it take shape: it is hardest to learn near maturity, where the payoff bends.',
    x: spanOf(scenarios),
    y: { label: 'Shares', symbol: 'ξ_t' },
    series: scenarioSeries(scenarios, {
      meaning: 'shares',
      learned: ofAsset(paths?.shares),
      exact: ofAsset(references?.hedge?.shares),
    }),
  };
}

function cashSpec(scenarios: Scenarios): ChartSpec {
  const { paths, references } = scenarios;
  return {
    id: 'cash',
    title: 'Cash',
    lookFor: scenarios.experiment.trading.varianceSwap
      ? 'What the shares and the swaps leave of the wealth. Below zero it is a loan.'
      : 'What the shares leave of the wealth, $\\psi = V - \\xi \\cdot S$. It mirrors them; below zero it is a loan.',
    x: spanOf(scenarios),
    y: { label: 'Cash', symbol: 'ψ_t', unit: 'currency' },
    series: scenarioSeries(scenarios, {
      meaning: 'cash',
      learned: paths?.cash,
      exact: references?.hedge?.cash,
    }),
  };
}

function opportunitySpec(scenarios: Scenarios): ChartSpec {
  const { paths, references } = scenarios;
  const lines = { learned: paths?.opportunity, exact: references?.opportunity, source: 'Exact' };
  return {
    id: 'opportunity',
    title: 'Opportunity',
    lookFor:
      '$L$ should reach 1 at maturity. The further below 1 it lies, the more there is to gain from trading.',
    x: spanOf(scenarios),
    y: { label: 'Opportunity', symbol: 'L_t' },
    series: scenarioSeries(scenarios, { meaning: 'opportunity', ...lines }),
  };
}

function costSpec(scenarios: Scenarios): ChartSpec {
  return {
    id: 'cost',
    title: 'Cost process',
    lookFor: 'All the money put in so far. It starts at the price and should wander with no trend.',
    x: spanOf(scenarios),
    y: { label: 'Cost', symbol: 'C_t', unit: 'currency' },
    series: scenarioSeries(scenarios, { meaning: 'cost', learned: scenarios.paths?.cost }),
  };
}

/** One scenario only: several bands would hide each other. */
function bandSpec(scenarios: Scenarios): ChartSpec {
  const { paths, stalePaths, references, staleReferences, asset } = scenarios;
  const shares = sharesSpec(scenarios);
  const [learned, exact] = [paths?.band, references?.hedge?.band].map((band) => bandAlong(band, 0, asset));
  const held = paths?.shares[0].map((row) => row[asset]) ?? [];
  const own: Series[] = paths
    ? [
        ...bandSeries(paths.time, 'steps', learned),
        { name: 'Held', meaning: 'shares', mark: 'steps', x: paths.time, y: [...held, held.at(-1)!] },
      ]
    : [];
  return {
    ...shares,
    title: `${shares.title} in their band`,
    lookFor:
      'In the first scenario the holding rests inside the shaded band, and trades only when an edge pushes it.',
    series: markStale(
      [...own, ...bandSeries(references?.time ?? [], 'steps', null, exact)],
      stalePaths,
      staleReferences,
    ),
  };
}

function wealthSpec(scenarios: Scenarios): ChartSpec {
  return {
    id: 'wealth',
    title: 'Wealth',
    lookFor: 'The capital and the gains, less any costs, in sample scenarios.',
    x: spanOf(scenarios),
    y: { label: 'Wealth', symbol: 'V_t', unit: 'currency' },
    series: scenarioSeries(scenarios, {
      meaning: 'wealth',
      learned: scenarios.paths?.wealth,
      exact: scenarios.references?.hedge?.wealth,
    }),
  };
}

function paidSpec(scenarios: Scenarios): ChartSpec {
  return {
    id: 'paid',
    title: 'Costs paid',
    lookFor: 'What the trades have cost so far. The first jump buys the opening hedge.',
    x: spanOf(scenarios),
    y: { label: 'Costs paid', unit: 'currency' },
    series: scenarioSeries(scenarios, { meaning: 'cost', learned: scenarios.paths?.tradingCosts }),
  };
}

function swapSpec(scenarios: Scenarios): ChartSpec {
  const { experiment, paths, asset } = scenarios;
  return {
    id: 'swaps',
    title: experiment.model.assets > 1 ? `Swaps on ${assetName(experiment, asset)}` : 'Variance swaps',
    lookFor: 'The second instrument. It offsets what the variance does to the claim.',
    x: spanOf(scenarios),
    y: { label: 'Swaps', unit: 'units' },
    series: scenarioSeries(scenarios, {
      meaning: 'swap',
      learned: paths?.swaps?.units.map((path) => path.map((units) => units[asset])),
    }),
  };
}

/** A BSDE has its criterion's own process and a price. The direct method has only the hedge. */
function chartsOf(experiment: Experiment): ((scenarios: Scenarios) => ChartSpec)[] {
  const hasCosts = paysCosts(experiment);
  const money = hasCosts ? paidSpec : cashSpec;
  if (experiment.solver.method !== 'direct')
    return [sharesSpec, priceSpec, money, learnsOpportunity(experiment) ? opportunitySpec : costSpec];
  return [
    hasCosts ? bandSpec : sharesSpec,
    ...(experiment.trading.varianceSwap ? [swapSpec] : []),
    wealthSpec,
    money,
  ];
}

/** Whether the curves of the two can be laid over each other. */
export function haveSameCharts(one: Experiment, other: Experiment): boolean {
  const [first, second] = [one, other].map(chartsOf);
  return one.model.assets === other.model.assets && first.every((chart, at) => chart === second[at]);
}

export function hedgeSpecs(scenarios: Scenarios): ChartSpec[] {
  return chartsOf(scenarios.experiment).map((chart) => chart(scenarios));
}

/** The shares of all assets in one scenario, if there are a few. */
export function togetherSpecs(scenarios: Scenarios, marked: number): ChartSpec[] {
  const { experiment, paths } = scenarios;
  const { assets } = experiment.model;
  if (!showsTogether(assets)) return [];
  const shown = !paths || marked < paths.shares.length ? marked : 0;
  const series = assetColours.slice(0, assets).flatMap((meaning, asset) =>
    sharesSpec({ ...scenarios, asset })
      .series.filter(({ scenario }) => scenario === shown)
      .map((line): Series => {
        const name = assetName(experiment, asset);
        const style = line.reference
          ? { name: `${name}, exact`, meaning: 'reference' as const }
          : { name, legend: name, meaning };
        return { ...line, ...style, scenario: undefined };
      }),
  );
  return [
    {
      ...sharesSpec(scenarios),
      id: 'shares-together',
      title: `All shares, scenario ${shown + 1}`,
      lookFor: 'The whole hedge in one scenario. Mark another in any chart to see it here.',
      series,
    },
  ];
}
