/** A fit laid out for drawing: by expiry, and in columns, which pass cheaply from a worker to the page. */
import { atTheMoney, byExpiry } from './expiries.ts';
import type { FittedQuote, SurfaceFit } from './fit.ts';
import type { Heston } from './heston.ts';
import { modelVolatilities } from './model-smile.ts';

export interface Smile extends Pick<FittedQuote, 'maturity' | 'forward' | 'discount'> {
  /** Of log S at this expiry, by the market's volatility at the money. */
  deviation: number;
  quoted: Record<'strike' | 'market' | 'model', Float64Array>;
  /** The model's smile, at evenly spaced strikes. */
  curve: Record<'strike' | 'model', Float64Array>;
}

export interface DrawnFit extends Omit<SurfaceFit, 'quotes'> {
  smiles: Smile[];
}

const CURVE_POINTS = 61;

function smileOf(pricing: Heston, expiry: FittedQuote[]): Smile {
  const { maturity, forward, discount, market } = atTheMoney(expiry);
  const column = (key: keyof FittedQuote): Float64Array => Float64Array.from(expiry, (quote) => quote[key]);
  const [low, high] = [expiry[0].strike, expiry.at(-1)!.strike];
  const strikes = Array.from(
    { length: low < high ? CURVE_POINTS : 1 },
    (_, at) => low + ((high - low) * at) / (CURVE_POINTS - 1),
  );
  const curve = modelVolatilities(
    pricing,
    strikes.map((strike) => ({ maturity, forward, strike })),
  );
  return {
    maturity,
    forward,
    discount,
    deviation: market * Math.sqrt(maturity),
    quoted: { strike: column('strike'), market: column('market'), model: column('model') },
    curve: {
      strike: Float64Array.from(strikes),
      model: Float64Array.from(curve, ({ volatility }) => volatility),
    },
  };
}

export function drawnFit({ quotes, ...fit }: SurfaceFit): DrawnFit {
  return { ...fit, smiles: byExpiry(quotes).map((expiry) => smileOf(fit.pricing, expiry)) };
}
