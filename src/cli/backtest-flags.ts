import type { Command } from 'commander';

export function declareBacktest(program: Command): void {
  program.command('backtest').description('run the hedge along a price history');
}
