import build from './build.ts';
import { launchOptions } from './chrome.ts';

/** Gets a browser if there is none, and an up-to-date page. */
export default function setup() {
  launchOptions();
  build();
}
