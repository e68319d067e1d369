import type { World } from '../../claim/world.ts';
import { type Table, tabulate } from '../../kernel/records.ts';
import type { Market } from '../../market/market.ts';
import type { Slopes } from '../../market/measure.ts';
import type { Grid } from '../../market/timeline.ts';
import type { Horizons } from './forecast/horizons.ts';

/**
 * [step][factor], with λ = Λ/L = χσ√v (ρ, √(1 − ρ²)) and each over √v: `traded` and `own` are λ's parts; `feedback`
 * is φ + λ₁, which a shortfall is invested by; and a real-world Z plus `variance` · U is the pricing measure's.
 */
export type Premiums = Table<'traded' | 'own' | 'feedback' | 'variance'>;

/** All that the fast method's view of a path is made from. */
export interface Setting {
  world: World;
  horizons: Horizons;
  premiums: Premiums;
  /** The money that counts as 1: about the deviation of the payoff. */
  unit: number;
}

export function premiumsOf(
  { assets, mu, sigma, rho }: Market,
  { steps, substeps }: Grid,
  slopes: Slopes,
): Premiums {
  return tabulate(steps * assets, (row) => {
    const [step, j] = [Math.floor(row / assets), row % assets];
    let slope = 0;
    for (let part = 0; part < substeps; part++)
      slope += slopes[(step * substeps + part) * assets + j] / substeps;
    const rhoBar = Math.sqrt(1 - rho[j] * rho[j]);
    const [traded, own] = [slope * sigma[j] * rho[j], slope * sigma[j] * rhoBar];
    return { traded, own, feedback: mu[j] + traded, variance: rho[j] * mu[j] - rhoBar * own };
  });
}
