/** The public part of the back-test. */
export {};
