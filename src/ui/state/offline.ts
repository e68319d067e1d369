import { dismiss, notify } from './notices.ts';
import { useSpareMemo } from './spare-memo.ts';
import { useLab } from './store.ts';
import { isActive } from './training.ts';

const WAIT_MS = { step: 1000, most: 15_000 };

/** The first visit's bandwidth and cores go to the run on screen before the rest is cached. */
async function quietMoment(): Promise<void> {
  for (let waited = 0; waited < WAIT_MS.most; waited += WAIT_MS.step) {
    await new Promise((resolve) => setTimeout(resolve, WAIT_MS.step));
    if (useLab.getState().run.status !== 'running') return;
  }
}

function offerRelease(registration: ServiceWorkerRegistration): void {
  const run = (): void => {
    if (!registration.waiting) return location.reload();
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    registration.waiting.postMessage({ type: 'SKIP_WAITING' });
  };
  notify({
    id: 'release',
    tone: 'info',
    text: 'A new release of hedgelab is ready. Updating keeps your settings and finished runs.',
    action: { label: 'Update', run },
  });
}

/** Resolves when the visitor does more than look at one short run. */
function furtherWork(): Promise<void> {
  const first = useLab.getState();
  if (first.longRun !== undefined || isActive(first.run.status)) return Promise.resolve();
  return new Promise((resolve) => {
    const unsubscribe = useLab.subscribe(({ experiment, view }) => {
      if (experiment !== first.experiment || view !== first.view) resolve(unsubscribe());
    });
  });
}

/** Only a page that is loaded through the service worker gets its headers, and a frame needs its parent's too. */
function couldGainThreads(): boolean {
  const spareCores = navigator.hardwareConcurrency > 2;
  return spareCores && !crossOriginIsolated && !navigator.serviceWorker.controller && window === top;
}

async function offerThreads(): Promise<void> {
  await Promise.all([navigator.serviceWorker.ready, furtherWork()]);
  // The offer stands only while a reload would lose nothing.
  if (useSpareMemo.getState().lacking) return;
  useSpareMemo.subscribe(({ lacking }) => lacking && dismiss('threads'));
  notify({
    id: 'threads',
    tone: 'info',
    text: 'On this visit the lab trains on one core. A reload gives it more, and keeps your settings and finished runs.',
    action: { label: 'Reload', run: () => location.reload() },
  });
}

/** Caches the page. A new release waits until the user takes it, so it never interrupts a lecture. */
export async function workOffline(): Promise<void> {
  if (import.meta.env.DEV) return;
  await quietMoment();
  try {
    if (couldGainThreads()) void offerThreads();
    const registration = await navigator.serviceWorker.register('./sw.js');
    const offerIfWaiting = (): void => {
      if (registration.waiting && registration.active) offerRelease(registration);
    };
    const watch = (): void => registration.installing?.addEventListener('statechange', offerIfWaiting);
    registration.addEventListener('updatefound', watch);
    watch();
    offerIfWaiting();
  } catch {
    // Plain http, a sandboxed frame or blocked storage: the lab works, but only online.
  }
}
