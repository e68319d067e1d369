#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError } from '../experiment/errors.ts';
import { RunError } from '../study/types.ts';
import { ExitStatus, note } from './output.ts';
import { createProgram } from './program.ts';

function report(error: unknown): ExitStatus {
  if (error instanceof CommanderError) return error.exitCode ? ExitStatus.refused : ExitStatus.done;
  if (error instanceof InputError) {
    for (const line of error.message.split('\n')) note(`error: ${line}`);
    return ExitStatus.refused;
  }
  const isExpected = error instanceof RunError || (error instanceof Error && 'syscall' in error);
  note(`error: ${isExpected ? error.message : ((error as Error).stack ?? error)}`);
  return ExitStatus.failed;
}

// A reader that has seen enough, as `head` has, is no failure. Windows may call that EOF.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' || error.code === 'EOF' ? ExitStatus.done : report(error));
});
process.stderr.on('error', () => process.exit(ExitStatus.brokenPipe));

const words = process.argv.slice(2);
// Commander's own default command would take a misspelt command for an argument of `serve`.
const servesByDefault = !words.length || words[0].startsWith('--port');
try {
  await createProgram().parseAsync(servesByDefault ? ['serve', ...words] : words, { from: 'user' });
} catch (error) {
  // Not `process.exit`, which would cut off output that a pipe has yet to take.
  process.exitCode = report(error);
}
