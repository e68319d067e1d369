/** The unit tests with their long sweeps whole: see tests/support/sweeps.ts. */
import { spawnSync } from 'node:child_process';
import type { Figure } from './table.ts';

export async function* tests(): AsyncGenerator<Figure> {
  const { status } = spawnSync('npx vitest run', {
    shell: true,
    env: { ...process.env, HEDGELAB_WHOLE_SWEEPS: '1' },
    // The report goes to standard error, and leaves the table alone.
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const met = status === 0;
  yield { what: 'the unit tests, with whole sweeps', measured: met ? 'pass' : 'fail', target: 'pass', met };
}
