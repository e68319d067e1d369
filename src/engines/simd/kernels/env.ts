/** What the kernels ask of the host. The file's name is that of the imports' namespace. */

/** Called after each nap that the calling thread has spent waiting for its helpers. */
export declare function keepWaiting(): bool;

/** Runs the stage's first or second path kernel on a tile. */
export declare function follow(kernel: i32, frame: usize, tile: i32, item: i32): void;
