import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { chromium, type LaunchOptions } from '@playwright/test';
import { onPath } from './programs.ts';

/** The headless shell comes first: it has no windows of its own to draw, which saves a third of each visit. */
const commands = [
  'chromium-headless-shell',
  'chrome-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];

function usualPlaces(): string[] {
  const { PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': x86 } = process.env;
  return [
    ...['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
      ['Google Chrome', 'Chromium'].map((name) => join(folder, `${name}.app/Contents/MacOS`, name)),
    ),
    ...[PROGRAMFILES, x86, LOCALAPPDATA].flatMap((folder) =>
      folder ? [join(folder, 'Google/Chrome/Application/chrome.exe')] : [],
    ),
    '/opt/google/chrome/chrome',
    '/snap/bin/chromium',
    chromium.executablePath(),
  ];
}

/** Playwright's own download, or failing that Debian's package, which only root can install. */
function installers(): string[] {
  const debian = 'apt-get update && apt-get install --yes --no-install-recommends chromium-headless-shell';
  return ['npx playwright install --no-shell chromium', ...(process.getuid?.() === 0 ? [debian] : [])];
}

function findChrome(): string {
  const chosen = process.env.HEDGELAB_CHROME;
  if (chosen && !existsSync(chosen))
    throw new Error(`HEDGELAB_CHROME names ${chosen}, which does not exist.`);
  const look = () => onPath(commands) ?? usualPlaces().find(existsSync);
  let found = chosen || look();
  for (const installer of installers()) {
    if (found) break;
    console.error(`No Chrome or Chromium was found. Trying: ${installer}`);
    spawnSync(installer, { shell: true, stdio: 'inherit', timeout: 300_000 });
    found = look();
  }
  if (!found) throw new Error('Install Chrome or Chromium, or set HEDGELAB_CHROME to the path of one.');
  return found;
}

/** The first row draws a toolbar for every window, at a second each. The flag replaces Playwright's, hence the rest. */
// prettier-ignore
const UNWANTED_FEATURES = [
  'InitialWebUI', 'WebUIReloadButton', 'WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI',
  'AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'PaintHolding', 'ThirdPartyStoragePartitioning',
  'AimEnabled', 'HttpsUpgrades', 'LensOverlay', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch',
];

/** The flags keep the browser itself off the network. It gets no GPU, or to test WebGPU an emulated one, on any machine. */
export function launchOptions(...moreFlags: string[]): LaunchOptions {
  return {
    executablePath: findChrome(),
    args: [
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      `--disable-features=${UNWANTED_FEATURES.join()}`,
      ...(moreFlags.includes('--enable-unsafe-webgpu')
        ? ['--use-webgpu-adapter=swiftshader']
        : ['--disable-gpu', '--in-process-gpu']),
      ...moreFlags,
    ],
  };
}
