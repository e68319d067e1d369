/** Starts the threads that help a machine, in Node and in a browser's worker. */

/** A helper takes tasks until the machine's shift is another than this. */
export interface Assignment {
  module: WebAssembly.Module;
  pathKernels: WebAssembly.Module[];
  memory: WebAssembly.Memory;
  shift: number;
}

export interface Helper {
  /** Settles once the thread can work without its parent's event loop, or has failed. A browser may never tell. */
  started: Promise<unknown>;
  assign(assignment: Assignment): void;
  end(): void;
}

/**
 * A helper's answer to an assignment. An idle one comes out of the kernels now and then, since some versions of
 * Safari cannot end a thread that waits there.
 */
const SERVE = `({ module, pathKernels, memory, shift }) => {
  const runs = pathKernels.map((each) => new WebAssembly.Instance(each, { env: { memory } }).exports.run);
  const follow = (kernel, frame, tile, item) => runs[kernel](frame, tile, item);
  const kernels = new WebAssembly.Instance(module, { env: { memory, follow, keepWaiting() {} } }).exports;
  const serve = () => {
    try {
      if (kernels.help(shift)) setTimeout(serve);
    } catch {
      kernels.reportFault();
    }
  };
  serve();
}`;

/** More threads than this only wait for each other: a batch has eight tiles. */
const MOST_THREADS = 8;

const inNode = (): boolean => typeof globalThis.process?.getBuiltinModule === 'function';

/** Sharing memory needs cross-origin isolation, and WebKitGTK lacks it even then. A main thread may not wait. */
const canHaveHelpers = (): boolean =>
  globalThis.crossOriginIsolated &&
  typeof SharedArrayBuffer === 'function' &&
  typeof Worker === 'function' &&
  typeof document === 'undefined';

/** In a browser one core is left to the page. Where it can have no helpers there is one thread, whatever is asked. */
export function threadCount(asked?: number): number {
  if (inNode())
    return asked ?? Math.min(process.getBuiltinModule('node:os').availableParallelism(), MOST_THREADS);
  if (!canHaveHelpers()) return 1;
  return asked ?? Math.max(1, Math.min(navigator.hardwareConcurrency - 1, MOST_THREADS));
}

function startInNode(): Helper {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const source = `process.getBuiltinModule('node:worker_threads').parentPort.on('message', ${SERVE})`;
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.unref();
  return {
    started: new Promise((resolve) => worker.once('online', resolve).on('error', resolve)),
    assign: (assignment) => worker.postMessage(assignment),
    end: () => void worker.terminate(),
  };
}

let script: string | undefined;

function startInBrowser(): Helper {
  const source = `onmessage = ({ data }) => { postMessage('started'); (${SERVE})(data); }`;
  script ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(script);
  return {
    started: new Promise((resolve) => {
      worker.onmessage = resolve;
      worker.onerror = (event) => resolve(event.preventDefault());
    }),
    assign: (assignment) => worker.postMessage(assignment),
    end: () => worker.terminate(),
  };
}

/** As many as the system allows. One that fails to start takes no task, and the others do its share. */
export function startHelpers(count: number): Helper[] {
  const helpers: Helper[] = [];
  try {
    while (helpers.length < count) helpers.push(inNode() ? startInNode() : startInBrowser());
    return helpers;
  } catch {
    return helpers;
  }
}
