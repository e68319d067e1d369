/** Price histories: users' files, and the built-in one. */
import type { History } from '../backtest/history.ts';
import { withMarketOf } from '../backtest/market.ts';
import { builtInHistory } from '../backtest/simulated.ts';
import type { Period } from '../backtest/types.ts';
import type { ExperimentInput } from '../experiment/types.ts';
import { HEAD_BYTES, looksLikeHistory } from '../formats/history/recognise.ts';
import { openFiles } from './history-files.ts';
import { serve } from './serve.ts';

const api = {
  open: openFiles,
  builtIn: (assets: number) => builtInHistory(assets),
  recognise: async (file: File) =>
    looksLikeHistory(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())),
  market: (job: { input: ExperimentInput; history: History; period?: Period }) =>
    withMarketOf(job.input, job.history, job.period),
};

export type HistoryApi = typeof api;

serve(api);
