import { type Command, Option } from 'commander';
import { MEASURES, TIME_UNITS } from '../formats/quotes/options.ts';
import { dateOrder, json, withTextFlags } from './flags.ts';

export function declareCalibrate(program: Command): void {
  withTextFlags(
    program
      .command('calibrate')
      .description('fit the model to option quotes')
      .argument('<quotes>', 'an option chain or a table of implied volatilities, or - for standard input')
      .option('--mu <mu>', 'the risk premium, which quotes cannot tell')
      .addOption(json())
      .option('--save <file>', 'save the fitted experiment')
      .optionsGroup('Which prices to keep:')
      .option('--min-days <days>', 'from this many days to expiry (default: 14)')
      .option('--max-days <days>', 'up to this many (default: 730)')
      .option('--deviations <count>', 'up to this many standard deviations from the forward (default: 2.5)')
      .optionsGroup('What the file lacks or leaves open:')
      .option('--spot <price>', 'the price of the underlying')
      .option('--date <date>', 'the day of the quotes, as in 2024-01-05')
      .option('--expiry <date>', 'of a file with one expiry')
      .option('--rate <rate>', 'the interest rate, as in 0.05 or 5%; replaces the one that parity implies')
      .option('--dividend <yield>', 'for forwards that neither parity nor the file gives')
      .option('--underlying <name>', 'picks one of several')
      .addOption(new Option('--use <what>', 'of a file that has both').choices(MEASURES))
      .addOption(new Option('--time-unit <unit>', 'settles maturities such as 1, 3, 6').choices(TIME_UNITS))
      .addOption(dateOrder()),
  ).action(async (file, flags) => (await import('./calibrate.ts')).calibrateCommand(file, flags));
}
