import type * as z from 'zod/mini';
import { refuse } from '../experiment/errors.ts';

/** For data that hedgelab itself wrote, where a mismatch means damage rather than a slip worth explaining. */
export function parseStored<T>(schema: z.ZodMiniType<T>, data: unknown, field: string): T {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const place = parsed.error.issues[0].path.join('.') || 'its content';
  return refuse(field, `is damaged: ${place} is missing or not valid`);
}
