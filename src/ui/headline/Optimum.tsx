import type { ReactNode } from 'react';
import { useExactEntry, useSlowEntry } from './entries.ts';
import { ReferenceRow } from './Figure.tsx';

interface Props {
  /** The price, or the shares of an asset. */
  pick: (figures: { price: number; shares: number[] }) => number;
  solver?: number;
  /** The frictionless figure says nothing here. */
  alone?: boolean;
}

/** The exact optimum if it is known, and for scale the frictionless figure, which is no measure of the solver. */
export function OptimumRows({ pick, solver, alone }: Props): ReactNode {
  const optimum = useExactEntry(({ exact, reasons }) =>
    exact && !exact.frictionless ? { value: pick(exact) } : { reason: reasons.optimum ?? reasons.exact },
  );
  const quick = useExactEntry(({ exact }) => ({ value: exact?.frictionless && pick(exact) }));
  const slow = useSlowEntry(({ pde, monteCarlo, reasons }) => {
    const known = pde ?? monteCarlo;
    return known ? { value: pick(known) } : { reason: reasons.monteCarlo };
  });
  return (
    <>
      <ReferenceRow name="Exact" entry={optimum} solver={solver} />
      {!alone && <ReferenceRow name="Frictionless" entry={quick.value === undefined ? slow : quick} />}
    </>
  );
}
