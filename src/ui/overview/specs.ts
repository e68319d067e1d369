import { criterionOf, learnsOpportunity } from '../../experiment/criteria.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import type { Experiment } from '../../experiment/types.ts';
import type { ReferencePaths } from '../../study/analysis/types.ts';
import type { Paths } from '../../study/types.ts';
import { bandAlong, bandSeries } from '../chart/band.ts';
import type { Axis, ChartSpec, Meaning, Series } from '../chart/spec.ts';
import { assetName, priceName } from '../names.ts';
import type { RunState } from '../state/store.ts';
import { timeAxis } from '../views/common.ts';

type Curves = RunState['curves'];

// Both span the whole run from the start, so that curves grow across a still frame.
const iterationAxis = ({ solver }: Experiment): Axis => ({
  label: 'Iteration',
  range: [0, solver.iterations],
});

export function lossSpec(experiment: Experiment, { price, riccati }: Curves): ChartSpec {
  const isDirect = experiment.solver.method === 'direct';
  const stages = [
    { name: 'Opportunity', meaning: 'opportunity', curve: riccati, right: true },
    { name: isDirect ? 'Solver' : 'Price', meaning: 'price', curve: price },
  ] as const;
  return {
    id: 'loss',
    title: 'Loss',
    lookFor: isDirect
      ? 'The variance of the final loss in each batch. It levels off at the risk that no hedge removes.'
      : 'Each equation’s squared miss at maturity, on a log scale. It should fall, then level off.',
    x: iterationAxis(experiment),
    y: { label: 'Loss', unit: 'currency²', log: true },
    rightY: riccati && { label: 'Opportunity’s loss', log: true },
    series: stages.flatMap(({ curve, ...series }) =>
      curve ? [{ ...series, x: curve.iteration, y: curve.loss }] : [],
    ),
  };
}

export function estimateSpec(
  experiment: Experiment,
  { price }: Curves,
  target?: { name: string; price: number },
): ChartSpec {
  const series: Series[] = [];
  if (price) series.push({ name: 'Solver', meaning: 'price', x: price.iteration, y: price.estimate });
  if (price && target) {
    const x = [0, experiment.solver.iterations];
    series.push({
      name: target.name,
      meaning: 'reference',
      reference: true,
      x,
      y: [target.price, target.price],
    });
  }
  const isRisk = criterionOf(experiment).setting !== undefined;
  const figure = isRisk ? 'The risk of the training paths' : 'The solver’s price $X_0$';
  const isAlone = !target && experiment.solver.method === 'direct';
  return {
    id: 'estimate',
    title: isRisk ? priceName(experiment) : 'Price estimate',
    lookFor: `${figure} should ${isAlone ? 'level off. The headline measures it on fresh paths' : 'settle on the dashed reference, which it never sees'}.`,
    x: iterationAxis(experiment),
    y: { ...(isRisk ? { label: 'Risk' } : { label: 'Price', symbol: 'X_0' }), unit: 'currency' },
    series,
  };
}

export interface Scenarios {
  experiment: Experiment;
  paths?: Paths;
  references?: ReferencePaths;
  asset: number;
}

interface Lines {
  meaning: Meaning;
  learned?: number[][];
  exact?: number[][] | null;
  source?: string;
}

/** The references come last, so that their dashes show on top of the solver's lines. */
function scenarioSeries(
  { paths, references }: Scenarios,
  { meaning, learned, exact, source }: Lines,
): Series[] {
  if (!paths || !learned) return [];
  const lines = (
    legend: string,
    values: number[][],
    style: Pick<Series, 'meaning' | 'reference'>,
  ): Series[] =>
    values.map((y, path) => ({
      name: `${legend}, scenario ${path + 1}`,
      legend,
      scenario: path,
      x: paths.time.slice(0, y.length),
      y,
      ...style,
    }));
  const name = source ?? (references?.hedge?.source === 'pde' ? 'PDE' : 'Exact');
  return [
    ...lines('Solver', learned, { meaning }),
    ...lines(name, exact ?? [], { meaning: 'reference', reference: true }),
  ];
}

function priceSpec(scenarios: Scenarios): ChartSpec {
  const { paths, references } = scenarios;
  return {
    id: 'price',
    title: 'Price paths',
    lookFor:
      'The claim’s value in sample scenarios. Each path starts at today’s price and should end at its payoff.',
    x: timeAxis(scenarios.experiment),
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
    x: timeAxis(scenarios.experiment),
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
    x: timeAxis(scenarios.experiment),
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
    x: timeAxis(scenarios.experiment),
    y: { label: 'Opportunity', symbol: 'L_t' },
    series: scenarioSeries(scenarios, { meaning: 'opportunity', ...lines }),
  };
}

function costSpec(scenarios: Scenarios): ChartSpec {
  return {
    id: 'cost',
    title: 'Cost process',
    lookFor: 'All the money put in so far. It starts at the price and should wander with no trend.',
    x: timeAxis(scenarios.experiment),
    y: { label: 'Cost', symbol: 'C_t', unit: 'currency' },
    series: scenarioSeries(scenarios, { meaning: 'cost', learned: scenarios.paths?.cost }),
  };
}

/** One scenario only: several bands would hide each other. */
function bandSpec(scenarios: Scenarios): ChartSpec {
  const { paths, references, asset } = scenarios;
  const shares = sharesSpec(scenarios);
  const [learned, exact] = [paths?.band, references?.hedge?.band].map((band) => bandAlong(band, 0, asset));
  const held = paths?.shares[0].map((row) => row[asset]) ?? [];
  return {
    ...shares,
    title: `${shares.title} in their band`,
    lookFor:
      'In the first scenario the holding rests inside the shaded band, and trades only when an edge pushes it.',
    series: paths
      ? [
          ...bandSeries(paths.time, 'steps', learned, exact),
          { name: 'Held', meaning: 'shares', mark: 'steps', x: paths.time, y: [...held, held.at(-1)!] },
        ]
      : [],
  };
}

function wealthSpec(scenarios: Scenarios): ChartSpec {
  return {
    id: 'wealth',
    title: 'Wealth',
    lookFor: 'The capital and the gains, less any costs, in sample scenarios.',
    x: timeAxis(scenarios.experiment),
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
    x: timeAxis(scenarios.experiment),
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
    x: timeAxis(experiment),
    y: { label: 'Swaps', unit: 'units' },
    series: scenarioSeries(scenarios, {
      meaning: 'swap',
      learned: paths?.swaps?.units.map((path) => path.map((units) => units[asset])),
    }),
  };
}

/** A BSDE has its criterion's own process and a price. The direct method has only the hedge. */
export function scenarioSpecs(scenarios: Scenarios): ChartSpec[] {
  const { experiment } = scenarios;
  const hasCosts = paysCosts(experiment);
  const money = hasCosts ? paidSpec : cashSpec;
  const specs =
    experiment.solver.method === 'direct'
      ? [
          hasCosts ? bandSpec : sharesSpec,
          ...(experiment.trading.varianceSwap ? [swapSpec] : []),
          wealthSpec,
          money,
        ]
      : [sharesSpec, priceSpec, money, learnsOpportunity(experiment) ? opportunitySpec : costSpec];
  return specs.map((spec) => spec(scenarios));
}
