import type { SweepAxis } from '../experiment/axes.ts';
import { quote, refuse } from '../experiment/errors.ts';
import { parseNumber } from './numbers.ts';

/** Reads `model.rho=-0.6:0.6:7`. */
export function parseAxis(text: string): SweepAxis {
  const parts = /^([^=]+)=([^:]*):([^:]*):([^:]*)$/.exec(text);
  if (!parts) refuse('sweep', `${quote(text)} must read FIELD=FROM:TO:COUNT, as in model.rho=-0.6:0.6:7`);
  const field = parts[1].trim();
  const [from, to, count] = parts.slice(2).map((part) => parseNumber(part, field));
  return { field, from, to, count };
}
