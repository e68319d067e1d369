import { defineConfig } from '@playwright/test';
import config from '../../playwright.config.ts';

export default defineConfig(config, {
  testDir: '.',
  globalSetup: '../browser/support/build.ts',
  projects: [{ name: 'Firefox' }, { name: 'WebKit' }],
});
