/** Runs the built command: these tests need `npm run build` first. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

/** On Windows `kill` ends a process outright, so there a message stands in for the console's Ctrl-C. */
const onWindows = process.platform === 'win32';
const RELAY = `data:text/javascript,process.on('message', (name) => process.emit(name)).channel.unref()`;

export function start(
  words: string[],
  { input = '', main = resolve('dist/lib/cli/main.js'), cwd = '.' } = {},
) {
  const child = onWindows
    ? spawn(process.execPath, ['--import', RELAY, main, ...words], {
        cwd,
        stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
      })
    : spawn(process.execPath, [main, ...words], { cwd });
  const interrupt = () => (onWindows ? child.send('SIGINT') : child.kill('SIGINT'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  // A command that refuses its flags never reads its input.
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const until = async (name: 'stdout' | 'stderr', pattern: RegExp) => {
    while (!pattern.test(output[name])) {
      const early = await Promise.race([once(child[name], 'data').then(() => undefined), ended]);
      if (early) throw new Error(`The command ended before printing ${pattern}: ${early.stderr}`);
    }
    return pattern.exec(output[name])![0];
  };
  return { child, ended, until, interrupt };
}

export function hedgelab(words: string[], experiment: unknown = {}) {
  return start(words, { input: JSON.stringify(experiment) }).ended;
}

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'hedgelab-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
