/** What the kernels ask of the host. The file's name is that of the imports' namespace. */

/** Called after each nap that the calling thread has spent waiting for its helpers. */
export declare function keepWaiting(): bool;
