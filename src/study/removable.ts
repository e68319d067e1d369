/** The share of a hedge's variance that could still be removed, which is known to about a hundredth. */
export const removableText = (share: number): string =>
  share < 0.01 ? 'under 1%' : `${Math.round(100 * share)}%`;
