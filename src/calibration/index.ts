/** The public part of the calibration. */
export {};
