import { expect } from '@playwright/test';
import { solve } from '../../src/study/run.ts';
import { test } from './webgpu/harness.ts';
import type { Probe } from './webgpu/worker.ts';

declare const probe: Probe;

test("three threads in a browser's worker are at work in a trial, and give the bits of one in Node", async ({
  fresh,
}) => {
  const input = {
    model: { assets: 3 },
    solver: { engine: 'cpu', steps: 10, iterations: 100, pricingPaths: 2048 },
  } as const;
  const { fingerprint } = await solve(input, { threads: 1 });
  expect(await fresh.evaluate((one) => probe.threaded(one, 3), input)).toEqual({ helpers: 2, fingerprint });
});
