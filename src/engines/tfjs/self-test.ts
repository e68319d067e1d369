/**
 * Runs tiny stages and compares with the CPU engine, since drivers do get sums wrong. They have every fixed kernel,
 * and their path kernels have every operation of the printer.
 */
import { gridOf } from '../../bsde/fast/grid.ts';
import { fastPriceStage } from '../../bsde/fast/price.ts';
import { fastProblemOf } from '../../bsde/fast/problem.ts';
import { fastRiccatiStage } from '../../bsde/fast/riccati.ts';
import { paperPriceStage, paperRiccatiStage } from '../../bsde/paper/stage.ts';
import type { Engine, Stage } from '../../bsde/stage.ts';
import { resolveExperiment } from '../../experiment/resolve.ts';
import { marketOf } from '../../market/market.ts';
import { Purpose } from '../../market/random.ts';
import { cpuEngine } from '../simd/engine.ts';

/** Rounding leaves the engines some 1e-5 apart here, and a wrong kernel 1e-2 or more. */
const TOLERANCE = 2e-3;

/** Last layers start at zero, where most gradients vanish. */
function shaken(stage: Stage): Stage {
  return { ...stage, weights: stage.weights.map((weight, at) => weight + 0.1 * Math.sin(at * at)) };
}

/** It is continuous, so that rounding cannot tip a path over an edge. */
const FORMULA = 'if(S1 <= K, K - S1, 0) + sqrt(average(abs(B - previous(B)) + 1)) * (highest(S2) / K) ^ 1.5';

export function selfTestStages(): Record<string, Stage> {
  const solver = { steps: 3, substeps: 2, batch: 70, layers: 1, width: 18, adamEpsilon: 1e-2 };
  // With one asset the fast method's path kernel has few loops, and compiles in a fraction of the time.
  const call = resolveExperiment({ model: { mu: 0.8 }, solver });
  const exotic = resolveExperiment({
    model: { assets: 2, mu: [0.8, -0.4], rbar: 0.2 },
    claim: { formula: FORMULA, fixings: 2 },
    solver,
  });
  const market = marketOf(exotic);
  const price = paperPriceStage(exotic, market, 10);
  const riccati = paperRiccatiStage(exotic, market);
  return {
    "the fast method's price": fastPriceStage(call, fastProblemOf(call, marketOf(call))),
    "the fast method's Riccati equation": fastRiccatiStage(exotic, market, gridOf(exotic, market)),
    // The price's paths serve both, which spares a shader.
    "the paper's Riccati equation": { ...riccati, simulate: price.simulate },
    "the paper's price": { ...price, tilt: riccati.weights },
  };
}

/** The second step shows the first one's update. */
async function figuresOf(engine: Engine, stage: Stage): Promise<Record<string, number[]>> {
  const trainer = await engine.open(stage);
  try {
    const reports = await trainer.run(
      [0, 1].map((iteration) => ({
        purpose: Purpose.priceTraining,
        iteration,
        realWorld: iteration > 0,
        stepSize: 0.01,
      })),
    );
    return {
      loss: reports.map(({ loss }) => loss),
      estimate: reports.map(({ estimate }) => estimate),
      fault: reports.map(({ fault }) => fault),
      gradient: [...(await trainer.gradient())],
    };
  } finally {
    trainer.dispose();
  }
}

function agree(actual: number[], expected: number[]): boolean {
  const allowed = TOLERANCE * Math.max(...expected.map(Math.abs));
  return expected.every((value, at) => Math.abs(actual[at] - value) <= allowed);
}

/** What the engine gets wrong, if anything. */
export async function selfTest(engine: Engine): Promise<string | undefined> {
  for (const [name, plain] of Object.entries(selfTestStages())) {
    const stage = shaken(plain);
    const actual = await figuresOf(engine, stage);
    const expected = await figuresOf(cpuEngine(1), stage);
    const wrong = Object.keys(expected).find((figure) => !agree(actual[figure], expected[figure]));
    if (wrong) return `its ${wrong} for ${name} differs from the CPU's`;
  }
}
