/** Playwright drives only its own builds of Firefox and WebKit. The system's are started and ended here. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { onPath } from '../browser/support/programs.ts';

/** The little that a journey needs. */
export interface Browser {
  open(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
}

export interface Launch {
  /** A free one, on loopback. */
  port: number;
  /** The browser's home, removed afterwards. */
  folder: string;
  start(command: string, words: string[], settings?: NodeJS.ProcessEnv): void;
}

/** Narrow, as a phone's, which is also quick to paint without a GPU. */
export const WINDOW = { width: 500, height: 600 };

export function installed(debianPackage: string, ...commands: string[]): string {
  const found = onPath(commands);
  if (!found) throw new Error(`${commands[0]} is not on the PATH. On Debian, install ${debianPackage}.`);
  return found;
}

export async function whenUp<T>(attempt: () => Promise<T>): Promise<T> {
  let outcome: T;
  await expect(async () => (outcome = await attempt())).toPass({ intervals: [100], timeout: 60_000 });
  return outcome!;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function withBrowser(
  connect: (launch: Launch) => Promise<Browser>,
  use: (browser: Browser) => Promise<void>,
): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'hedgelab-journey-'));
  let child: ChildProcess | undefined;
  const start = (command: string, words: string[], settings = {}) => {
    const env = { ...process.env, ...settings, HOME: folder, TMPDIR: folder };
    child = spawn(command, words, { detached: true, stdio: 'ignore', env });
  };
  try {
    await use(await connect({ port: await freePort(), folder, start }));
  } finally {
    if (child?.exitCode === null && !child.signalCode) {
      // Its whole process group.
      process.kill(-child.pid!);
      await once(child, 'exit');
    }
    await rm(folder, { recursive: true, maxRetries: 5 });
  }
}
