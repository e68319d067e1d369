import { memo, type ReactNode } from 'react';
import { learnsOpportunity } from '../../experiment/criteria.ts';
import { removableText } from '../../study/removable.ts';
import { Badge } from '../components/Labels.tsx';
import { formatNumber, plainNumber } from '../format.ts';
import { assetName, assetWithin } from '../names.ts';
import { isStale, useLab, type RunState } from '../state/store.ts';
import { useExactEntry, useSlowEntry } from './entries.ts';
import { Figure, ReferenceRow } from './Figure.tsx';

interface Props {
  run: RunState;
  stale: boolean;
}

/** The running estimate of a stage. A failed run has none. */
function estimateOf({ status, curves }: RunState, stage: 'price' | 'riccati'): number | undefined {
  return status === 'failed' ? undefined : curves[stage]?.estimate.at(-1);
}

function captionOf({ run, stale }: Props, value: number | undefined, final: string): ReactNode {
  if (value === undefined) return '';
  if (stale) return <Badge tone="warning">Outdated</Badge>;
  return run.trained ? final : run.status === 'stopped' ? 'unfinished' : 'so far';
}

function Price(props: Props): ReactNode {
  const result = props.run.trained?.result;
  const price = result?.price ?? estimateOf(props.run, 'price');
  const solver = props.stale ? undefined : price;
  const exact = useExactEntry(({ exact, reasons }) => ({ value: exact?.price, reason: reasons.exact }));
  const pde = useSlowEntry(({ pde, reasons }) => ({ value: pde?.price, reason: reasons.pde }));
  const monteCarlo = useSlowEntry(({ monteCarlo, reasons }) => ({
    value: monteCarlo?.price,
    standardError: monteCarlo?.standardError,
    reason: reasons.monteCarlo,
  }));
  const error = result?.standardError;
  return (
    <Figure
      id="headline-price"
      title="Price"
      symbol="X_0"
      meaning="price"
      stale={props.stale}
      value={
        <output name="price" aria-label="The solver’s price" aria-live={result ? 'polite' : 'off'}>
          {Number.isFinite(price) && plainNumber(price, 6)}
        </output>
      }
      caption={captionOf(props, price, error ? `± ${formatNumber(error, 2)} s.e.` : 'learned')}
    >
      <ReferenceRow name="Exact" entry={exact} solver={solver} />
      <ReferenceRow name="PDE" entry={pde} solver={solver} />
      <ReferenceRow name="Monte Carlo" entry={monteCarlo} solver={solver} />
    </Figure>
  );
}

function Shares(props: Props): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const asset = useLab((state) => assetWithin(state.experiment, state.asset));
  const { trained, paths } = props.run;
  const shares = (trained?.result.shares ?? paths?.shares[0][0])?.[asset];
  const solver = props.stale ? undefined : shares;
  const exact = useExactEntry(({ exact, reasons }) => ({
    value: exact?.shares[asset],
    reason: reasons.exact,
  }));
  const pde = useSlowEntry(({ pde, reasons }) => ({ value: pde?.shares[asset], reason: reasons.pde }));
  const monteCarlo = useSlowEntry(({ monteCarlo, reasons }) => ({
    value: monteCarlo?.shares[asset],
    standardError: monteCarlo?.sharesError[asset],
    reason: reasons.monteCarlo,
  }));
  return (
    <Figure
      id="headline-shares"
      title="Shares"
      symbol="\xi_0"
      meaning="shares"
      stale={props.stale}
      value={formatNumber(shares, 4)}
      caption={captionOf(
        props,
        shares,
        experiment.model.assets > 1 ? assetName(experiment, asset) : 'held today',
      )}
    >
      {/* The price's rows say why there is no better reference. */}
      {exact.reason ? (
        <ReferenceRow name="Monte Carlo" entry={monteCarlo} solver={solver} />
      ) : (
        <>
          <ReferenceRow name="Exact" entry={exact} solver={solver} />
          <ReferenceRow name="PDE" entry={pde} solver={solver} />
        </>
      )}
    </Figure>
  );
}

function Opportunity(props: Props): ReactNode {
  const { run, stale } = props;
  const value = run.trained?.result.opportunity ?? estimateOf(run, 'riccati');
  const exact = useExactEntry(({ opportunity, reasons }) => ({
    value: opportunity ?? undefined,
    reason: reasons.opportunity,
  }));
  return (
    <Figure
      id="headline-opportunity"
      title="Opportunity"
      symbol="L_0"
      meaning="opportunity"
      stale={stale}
      value={formatNumber(value, 5)}
      caption={captionOf(props, value, run.curves.riccati ? 'learned' : 'closed form')}
    >
      <ReferenceRow name="Exact" entry={exact} solver={stale ? undefined : value} />
    </Figure>
  );
}

function Risk(props: Props): ReactNode {
  const error = props.run.trained?.result.hedgingError;
  return (
    <Figure
      id="headline-risk"
      title="Hedging error"
      meaning="error"
      stale={props.stale}
      value={formatNumber(error && Math.sqrt(error.variance), 4)}
      caption={captionOf(props, error?.variance, 'std. deviation')}
    >
      {error?.removable !== undefined && (
        <div title="The share of the error’s variance that a second, independent fit removes on fresh paths">
          <dt>Room to improve</dt>
          <dd data-removable>{removableText(error.removable)}</dd>
        </div>
      )}
      <div>
        <dt>Mean</dt>
        <dd>{formatNumber(error?.mean, 2)}</dd>
        <dd className="soft">{error && `${error.paths.toLocaleString('en')} paths`}</dd>
      </div>
    </Figure>
  );
}

/** Hidden rather than removed, so that the outputs are there in every view. */
export const Headline = memo(function Headline({ hidden }: { hidden?: boolean }): ReactNode {
  const props = { run: useLab((state) => state.run), stale: useLab(isStale) };
  const hasOpportunity = useLab((state) => learnsOpportunity(state.experiment));
  return (
    <section className="card headline" aria-label="Headline figures" hidden={hidden}>
      <Price {...props} />
      <Shares {...props} />
      {hasOpportunity && <Opportunity {...props} />}
      <Risk {...props} />
    </section>
  );
});
