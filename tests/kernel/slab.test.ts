import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockOf } from '../../src/kernel/wasm/slab.ts';

test('blocks are zeros that hold doubles, and none overlaps another, small or larger than a slab', () => {
  const sizes = fc.array(fc.oneof(fc.nat(100), fc.nat(6_000_000)), { maxLength: 12 });
  const apart = (all) => {
    const views = all.map((bytes, at) => {
      const { memory, address } = blockOf(bytes);
      const view = new Uint8Array(memory.buffer, address, bytes);
      expect([address % 8, Buffer.alloc(bytes).equals(view)]).toEqual([0, true]);
      return view.fill(at + 1);
    });
    views.forEach((view, at) => expect(Buffer.alloc(all[at], at + 1).equals(view)).toBe(true));
  };
  fc.assert(fc.property(sizes, apart), { seed: 1, numRuns: 15 });
});
