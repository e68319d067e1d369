/** The page on Chromium's software adapter, which is right but slow: hence the tiny settings. */
import { expect, test, type Lab } from './support/test.ts';

test.use({ moreFlags: ['--enable-unsafe-webgpu'] });

const solver = { steps: 2, iterations: 12, batch: 16, layers: 1, width: 8, substeps: 1, pricingPaths: 256 };
const experiment = { criterion: 'local-risk', solver } as const;

/** Leaves the worker's next GPU device where the test can destroy it. */
function exposeDevice(lab: Lab) {
  return lab.trainingWorker().evaluate(() => {
    const request = GPUAdapter.prototype.requestDevice;
    GPUAdapter.prototype.requestDevice = async function (options) {
      return Object.assign(self, { device: await request.call(this, options) }).device;
    };
  });
}

test('a run on WebGPU matches the CPU’s, and goes on there when the device is lost', async ({
  lab,
  page,
}) => {
  await lab.open({ experiment });
  await lab.finished();
  await expect(lab.output('engine'), 'auto keeps a short run on the CPU').toHaveText('cpu');
  const onCpu = lab.address().result!;

  await exposeDevice(lab);
  await lab.field('solver.engine').selectOption('webgpu');
  await lab.finished();
  await expect(lab.output('engine')).toHaveText('webgpu');
  // The same paths and weights, with sums rounded in another order.
  expect(Math.abs(lab.address().result!.price / onCpu.price - 1)).toBeLessThan(1e-3);
  await lab.button('Pin').click();

  await lab.enter('solver.iterations', '3000');
  await expect(page.locator('.run-status')).toContainText('Learning');
  await expect(lab.output('engine')).toHaveText('webgpu');
  await lab.trainingWorker().evaluate('device.destroy()');
  await expect(lab.note(/device was lost.*again on the CPU/)).toBeVisible();
  await lab.finished();
  await expect(lab.output('engine')).toHaveText('cpu');
  expect(lab.address()).toMatchObject({
    experiment: { solver: { iterations: 3000 } },
    result: { engine: 'cpu' },
  });

  await page.goBack();
  await expect(lab.output('engine')).toHaveText('webgpu');
  await expect(lab.button('Pin')).toHaveAttribute('aria-pressed', 'true');
});
