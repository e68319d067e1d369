import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** A script that takes the assets and the steps, and prints the milliseconds of one iteration in PyTorch. */
const SCRIPT =
  process.env.HEDGELAB_TORCH_PEER ?? fileURLToPath(new URL('torch_iteration.py', import.meta.url));

/** Debian's packages serve only its own interpreter, which the PATH may hide. Windows has no `python3`. */
const PYTHONS = ['/usr/bin/python3', 'python3', 'python'];

/** Null where no Python can run the script. The reasons then go to standard error. */
export function torchMilliseconds(assets: number, steps: number): number | null {
  const failures: string[] = [];
  for (const python of PYTHONS) {
    const { status, stdout, stderr, error } = spawnSync(python, [SCRIPT, String(assets), String(steps)], {
      encoding: 'utf8',
    });
    if (status === 0 && Number(stdout) > 0) return Number(stdout);
    failures.push(
      `${python}: ${error?.message ?? (stderr.trim().split('\n').at(-1) || 'it printed no time')}`,
    );
  }
  console.error(`The PyTorch peer did not run. ${failures.join('; ')}`);
  return null;
}
