/** Finds a WebGPU adapter, without loading TensorFlow.js. */
import type { GpuEngine } from './types.ts';

export interface Adapter {
  name: string;
  /** Emulated on the CPU: right, but slow. */
  software: boolean;
  /** Loads the engine and tests it. It rejects if the engine cannot be used. */
  start(): Promise<GpuEngine>;
}

/** What browsers tell of an adapter. Older ones have the flag on the adapter itself, and some have none. */
interface Described {
  isFallbackAdapter?: boolean;
  info?: { isFallbackAdapter?: boolean; vendor?: string; architecture?: string; description?: string };
}

const RASTERISERS = /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b/i;

export function isSoftware({ isFallbackAdapter, info = {} }: Described): boolean {
  const flagged = Boolean(info.isFallbackAdapter ?? isFallbackAdapter);
  return flagged || RASTERISERS.test([info.vendor, info.architecture, info.description].join(' '));
}

function nameOf({ info: { vendor, architecture, description } = {} }: Described): string {
  return description || [vendor, architecture].join(' ').trim() || 'unnamed';
}

export async function findAdapter(): Promise<Adapter | undefined> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) return undefined;
  return {
    name: nameOf(adapter),
    software: isSoftware(adapter),
    start: async () => (await import('./engine.ts')).webgpuEngine(adapter),
  };
}
