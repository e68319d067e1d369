import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pageFolder, projectFolder } from './folders.ts';

const modified = (path: string) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function filesIn(folder: string) {
  return readdirSync(join(projectFolder, folder), { recursive: true }).map((name) => join(folder, `${name}`));
}

/** Builds the page if it is older than its sources. */
export default function build() {
  if (process.env.HEDGELAB_NO_BUILD) return;
  const built = modified(join(pageFolder, 'index.html'));
  const sources = ['index.html', 'vite.config.ts', ...filesIn('public'), ...filesIn('src')];
  if (sources.every((source) => modified(join(projectFolder, source)) < built)) return;
  const options = { cwd: projectFolder, stdio: 'inherit' } as const;
  if (!sources.some((source) => source.endsWith('.generated.ts'))) execSync('npm run kernels', options);
  execSync('npm run --silent build:page -- --logLevel warn', options);
}
