import type { Command } from 'commander';

export function declareCalibrate(program: Command): void {
  program.command('calibrate').description('fit the model to option quotes');
}
