/** The package as `npm pack` makes it from the built dist/, away from the checkout and its development tools. */
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { quickSolver as solver } from '../support/quick.ts';
import { scratchFolder, start } from './command.ts';

const cwd = scratchFolder();
const installed = join(cwd, 'node_modules', 'hedgelab');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const main = join(installed, manifest.bin.hedgelab);

beforeAll(() => {
  // From a copy without scripts: npm 10 runs `prepare` in spite of the flag, and would rebuild under other tests.
  const copy = join(cwd, 'copy');
  cpSync('dist', join(copy, 'dist'), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  // Through a shell, since npm is a batch file on Windows.
  execSync('npm pack --ignore-scripts --silent --pack-destination ..', { cwd: copy });
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', `../../hedgelab-${manifest.version}.tgz`, '--strip-components=1'], {
    cwd: installed,
  });
  // Only what an installation would bring, without asking a registry for it.
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(cwd, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name), 'junction');
  }
});

it('serves the page, refuses a busy port, and stops on Ctrl-C', async () => {
  const { interrupt, ended, until } = start(['--port', '0'], { main, cwd });
  try {
    const address = await until('stdout', /http:\/\/127\.0\.0\.1:\d+\//);
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())![1];
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(/^text\/javascript/);
    expect((await fetch(`${address}package.json`)).status).toBe(404);
    const second = await start(['serve', '--port', new URL(address).port], { main, cwd }).ended;
    expect(second).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--port: \d+ is already in use/),
    });
  } finally {
    interrupt();
  }
  expect((await ended).status).toBe(0);
});

it('trains alike through the command and through the typed library', async () => {
  const source = `
    import { type ExperimentInput, solve } from 'hedgelab';
    const experiment: ExperimentInput = ${JSON.stringify({ solver })};
    // @ts-expect-error: it fails to compile if the types are missing or loose.
    const wrong: ExperimentInput = { claim: { payoff: 'asian' } };
    console.log((await solve(experiment)).fingerprint);`;
  writeFileSync(join(cwd, 'use.mts'), source);
  const tsc = [
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--skipDefaultLibCheck',
    'use.mts',
  ];
  execFileSync(process.execPath, tsc, { cwd, stdio: 'inherit' });
  const library = await start([], { main: 'use.mjs', cwd }).ended;
  const command = await start(['run', '-', '--json'], { main, cwd, input: JSON.stringify({ solver }) }).ended;
  expect(library.stdout.trim()).toBe(JSON.parse(command.stdout).fingerprint);
});
