/** The commands and their flags. Each command's code is loaded only when it runs. */
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { declareBacktest } from './backtest-flags.ts';
import { declareCalibrate } from './calibrate-flags.ts';
import {
  collect,
  json,
  threads,
  wholeNumber,
  wholeNumbers,
  withInputFlags,
  withSettingFlags,
} from './flags.ts';

const DEFAULT_PORT = 4173;

export function createProgram(): Command {
  const { version, description } = createRequire(import.meta.url)('hedgelab/package.json');
  const program = new Command('hedgelab').description(description).version(version).exitOverride();
  program.addHelpText('after', '\nExit status: 0 done, 1 the run failed, 2 input refused.');

  program
    .command('serve')
    .description('serve the page on 127.0.0.1 (the default command)')
    .option(
      '--port <port>',
      `0 for any free one (default: ${DEFAULT_PORT}, or a free one)`,
      wholeNumber(0, 65535),
    )
    .action(async ({ port }) =>
      (await import('./serve.ts')).serveCommand(port ?? DEFAULT_PORT, port !== undefined),
    );

  withInputFlags(
    program
      .command('run')
      .description('train and evaluate, or open a saved run')
      .addOption(json())
      .option('--paths <count>', 'add sample paths to the JSON and to a saved run', wholeNumber(0, 1e6))
      .option('--save <file>', 'save the trained run')
      .addOption(threads()),
  ).action(async (file, flags) => (await import('./run.ts')).runCommand(file, flags));

  withInputFlags(
    program
      .command('reference')
      .description('compute the references alone, without training')
      .addOption(json()),
  ).action(async (file, flags) => (await import('./reference.ts')).referenceCommand(file, flags));

  withInputFlags(
    program
      .command('sweep')
      .description('run once for each value of a parameter')
      .option('--vary <field=from:to:count>', 'as in model.rho=-0.6:0.6:7; twice for a grid', collect)
      .option('--exact-only', 'train nothing')
      .option('--unhedgeable', 'add the risk that no hedge can remove, for one asset')
      .addOption(new Option('--csv', 'print CSV').conflicts('json'))
      .addOption(json())
      .addOption(threads()),
    'both',
  ).action(async (file, flags) => (await import('./sweep.ts')).sweepCommand(file, flags));

  withInputFlags(
    program
      .command('link')
      .description('print the link that opens an experiment')
      .option('--base <url>', 'where the page is served', `http://127.0.0.1:${DEFAULT_PORT}/`),
  ).action(async (file, flags) => (await import('./link.ts')).linkCommand(file, flags));

  declareCalibrate(program);
  declareBacktest(program);

  withSettingFlags(
    program
      .command('reproduce')
      .description('compute the paper’s two result tables; resumes after an interruption')
      .option('--assets <list>', 'numbers of assets (default: 1,5,20,100)', wholeNumbers)
      .option('--steps <list>', 'numbers of time steps (default: 10,50,100)', wholeNumbers)
      .option('--cache <folder>', 'where finished cells are kept (default: ~/.cache/hedgelab)')
      .option('--fresh', 'train finished cells again')
      .option('--dry-run', 'train nothing: show finished cells, and estimated times for the rest')
      .addOption(json())
      .addOption(threads()),
    'both',
  ).action(async (flags) => (await import('./reproduce.ts')).reproduceCommand(flags));

  program
    .command('fields')
    .description('list the fields of an experiment, with their ranges and defaults')
    .action(async () => (await import('./fields.ts')).fieldsCommand());

  return program;
}
