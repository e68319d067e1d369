const POSITIVE_HALF = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];

/** Gauss–Legendre's eight nodes on [0, 1]. */
export const GAUSS_LEGENDRE = POSITIVE_HALF.flatMap(([x, weight]) =>
  [-x, x].map((offset) => ({ node: (1 + offset) / 2, weight: weight / 2 })),
);
