import { defineConfig } from '@playwright/test';
import { outputFolder } from './tests/browser/support/folders.ts';

export default defineConfig({
  testDir: 'tests/browser',
  outputDir: outputFolder,
  globalSetup: './tests/browser/support/setup.ts',
  forbidOnly: true,
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  // Caching the whole lab costs each visit over a second, so only the specs that need it allow service workers.
  use: { viewport: { width: 1366, height: 768 }, actionTimeout: 60_000, serviceWorkers: 'block' },
});
