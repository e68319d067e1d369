import type { Figure } from './table.ts';

export async function* backtest(): AsyncGenerator<Figure> {}
