/** Runs a kernel by itself, in either precision. */
import { programOf } from '../../src/kernel/program.ts';
import { Routine } from '../../src/kernel/routine.ts';
import { frameOf, LANES, setArguments } from '../../src/kernel/wasm/frame.ts';
import { compile } from '../../src/kernel/wasm/modules.ts';

export const precisions = ['double', 'single'] as const;
export const KEY = [3, 4 << 28] as const;

export const range = (count: number) => Array.from({ length: count }, (_, at) => at);

function inDouble(write, { paths, realWorld, given }) {
  const routine = new Routine(write);
  const results = Object.fromEntries(Object.keys(routine.buffers).map((name) => [name, []]));
  routine.setArguments(KEY, realWorld);
  for (let path = 0; path < paths; path++) {
    for (const name in given) routine.buffers[name]?.set(given[name][path]);
    routine.run(path, 0);
    for (const name in results) results[name].push(Array.from(routine.buffers[name]));
  }
  return results;
}

/** One tile at a time, in the same room. */
function inSingle(write, { paths, realWorld, given }) {
  const program = programOf('single', write);
  const [tables, buffers] = [[], []];
  let top = 0;
  const take = (bytes) => ({ address: (top += bytes) - bytes, step: 0, tile: 0, item: 0 });
  const words = frameOf(program, {
    table({ values }) {
      tables.push([values, top / 4]);
      return take(4 * values.length).address;
    },
    buffer({ name, steps, rows }) {
      buffers.push({ name, first: top / 4, count: steps * rows });
      return { ...take(4 * LANES * steps * rows), step: 4 * LANES * rows };
    },
    scratch: take,
  });
  setArguments(words, KEY, realWorld);
  const memory = new WebAssembly.Memory({ initial: Math.ceil((top + words.byteLength) / 65536) });
  const floats = new Float32Array(memory.buffer);
  new Int32Array(memory.buffer).set(words, top / 4);
  for (const [values, first] of tables) floats.set(values, first);
  const { run } = new WebAssembly.Instance(compile(program), { env: { memory } }).exports;

  const results = Object.fromEntries(buffers.map(({ name }) => [name, []]));
  for (let done = 0; done < paths; done += LANES) {
    const lanes = range(Math.min(LANES, paths - done));
    for (const { name, first } of buffers.filter(({ name }) => name in given)) {
      for (const lane of lanes)
        given[name][done + lane].forEach((value, row) => (floats[first + row * LANES + lane] = value));
    }
    run(top, done / LANES, 0);
    for (const { name, first, count } of buffers) {
      const rows = range(count);
      results[name].push(...lanes.map((lane) => rows.map((row) => floats[first + row * LANES + lane])));
    }
  }
  return results;
}

/** Each buffer by its name, as [path][step · rows + row]. `given` fills buffers beforehand, in the same form. */
export function launch(precision, write, { paths = 1, realWorld = true, given = {} } = {}) {
  return (precision === 'double' ? inDouble : inSingle)(write, { paths, realWorld, given });
}
