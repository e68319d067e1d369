/** The public part of the back-test. */
export { type PriceFileOptions, readPriceFile } from '../formats/history/read.ts';
export type { PriceFile, Series } from '../formats/history/types.ts';
export { historyOf, type HistoryOptions } from './align.ts';
export { backtest } from './backtest.ts';
export type { History } from './history.ts';
export { returnsOf, withMarketOf } from './market.ts';
export { replay } from './replay.ts';
export { builtInHistory, simulatedHistory } from './simulated.ts';
export { trainOverRange } from './train.ts';
export type { Backtest, BacktestOptions, BacktestWindow, RangeHedge } from './types.ts';
