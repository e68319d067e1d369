import type { ReactNode } from 'react';
import type { BoundIndicators } from '../../../study/analysis/types.ts';
import { analysisLane } from '../../../worker/view-lanes.ts';
import { Card } from '../../components/Card.tsx';
import { Formula } from '../../components/Formula.tsx';
import { useIsOffSlide } from '../../components/useHighlight.ts';
import { formatNumber } from '../../format.ts';
import { useAnalysis, type Analysis } from '../useAnalysis.ts';

const bound: Analysis<BoundIndicators> = {
  key: 'bound',
  compute: (run, signal) => analysisLane.call('bound', run, signal),
};

export function Bound(): ReactNode {
  const { value, stale, empty } = useAnalysis(useIsOffSlide('bound') ? undefined : bound);
  return (
    <Card id="bound" title="Indicators of the error bound" stale={stale}>
      <div className="bound">
        {value ? (
          <div>
            {value.terms.map((term) => (
              <details key={term.name} name="bound-term">
                <summary>
                  {term.label}
                  <span className={term.value === null ? 'soft' : undefined}>
                    {term.value === null ? 'not computed' : formatNumber(term.value, 3)}
                  </span>
                </summary>
                <Formula tex={term.tex} />
                <p className="caption">{term.meaning}</p>
              </details>
            ))}
          </div>
        ) : (
          <p className="placeholder">{empty}</p>
        )}
        <p className="caption">
          The paper bounds the price error by their sum times an unknown constant, so they only indicate.
        </p>
      </div>
    </Card>
  );
}
