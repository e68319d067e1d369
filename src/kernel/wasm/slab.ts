/**
 * Small blocks of Wasm memory, cut from shared slabs. A slab is collected with the last of its blocks.
 *
 * A memory takes gigabytes of address space whatever its size, so Chromium allows about a hundred among all workers of
 * a page. Those that an idle worker has yet to collect count too, and small ones never prompt it to.
 */
export const PAGE = 65536;
const SLAB_PAGES = 64;
const ALIGNMENT = 16;

export interface Block {
  /** It never grows, so views of it stay valid. */
  memory: WebAssembly.Memory;
  address: number;
}

let next: Block | undefined;

/** So many bytes of zeros. */
export function blockOf(bytes: number): Block {
  if (!next || next.address + bytes > next.memory.buffer.byteLength) {
    const memory = new WebAssembly.Memory({ initial: Math.max(SLAB_PAGES, Math.ceil(bytes / PAGE)) });
    if (bytes > SLAB_PAGES * PAGE) return { memory, address: 0 };
    next = { memory, address: 0 };
  }
  const block = next;
  next = { ...block, address: block.address + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT };
  return block;
}
