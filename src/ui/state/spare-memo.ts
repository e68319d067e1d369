/**
 * Chromium drops `history.state` on the reload that makes a page cross-origin isolated, so until then session
 * storage holds a copy. It cannot wait for `pagehide`: what is written then is lost too.
 */
import { create } from 'zustand';

const KEY = 'hedgelab-memo';

/** `lacking` is set while there is no copy, as for a very large matrix. */
export const useSpareMemo = create(() => ({ lacking: false }));

export function keepSpareMemo(memo: unknown): void {
  if (crossOriginIsolated) return;
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify({ address: location.href, memo }));
    useSpareMemo.setState({ lacking: false });
  } catch {
    useSpareMemo.setState({ lacking: true });
  }
}

export function restoreSpareMemo(): void {
  try {
    const spare = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as { address?: string; memo?: unknown };
    sessionStorage.removeItem(KEY);
    const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    if (navigation?.type === 'reload' && spare.address === location.href)
      history.replaceState(history.state ?? spare.memo, '');
  } catch {
    // With storage blocked there is no service worker either.
  }
}
