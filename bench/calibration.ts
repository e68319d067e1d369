import type { Figure } from './table.ts';

export async function* calibration(): AsyncGenerator<Figure> {}
