import { type Command, Option } from 'commander';
import { collect, dateOrder, json, threads, withInputFlags } from './flags.ts';

export function declareBacktest(program: Command): void {
  withInputFlags(
    program
      .command('backtest')
      .description('run the hedge along a price history')
      .option('--prices <file>', 'daily prices of one asset or several; repeatable', collect)
      .option('--volatility <file>', 'a volatility index, for all assets or for each; repeatable', collect)
      .option('--column <name>', 'an asset’s column or ticker; repeatable', collect)
      .option('--volatility-column <name>', 'an index’s column or ticker; repeatable', collect)
      .addOption(
        new Option('--simulated', 'take the built-in, simulated history').conflicts([
          'prices',
          'volatility',
          'column',
          'volatilityColumn',
        ]),
      )
      .option('--from <date>', 'the first day, as in 2008-01-02')
      .option('--to <date>', 'the last day')
      .addOption(dateOrder())
      .option('--market', 'take the history’s volatilities and correlation as the market')
      .addOption(new Option('--csv', 'print the windows as CSV').conflicts('json'))
      .addOption(json())
      .addOption(threads()),
  ).action(async (file, flags) => (await import('./backtest.ts')).backtestCommand(file, flags));
}
