import { memo, type ReactNode } from 'react';
import { learnsOpportunity } from '../../experiment/criteria.ts';
import { paysCosts } from '../../experiment/trading-parameters.ts';
import { removableText } from '../../study/removable.ts';
import { Badge } from '../components/Labels.tsx';
import { formatNumber, plainNumber } from '../format.ts';
import { assetName, assetWithin, priceName } from '../names.ts';
import { useIsShown } from '../state/details.ts';
import { isStale, useLab, type RunState } from '../state/store.ts';
import { useExactEntry, useIsFrictionless, useSlowEntry } from './entries.ts';
import { Figure, ReferenceRow } from './Figure.tsx';
import { OptimumRows } from './Optimum.tsx';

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
  const frictionless = useIsFrictionless();
  // An outdated figure keeps its own name.
  const title = useLab(({ run, experiment }) =>
    priceName(price === undefined ? experiment : (run.experiment ?? experiment)),
  );
  return (
    <Figure
      id="headline-price"
      title={title}
      symbol={title === 'Price' ? 'X_0' : undefined}
      meaning="price"
      stale={props.stale}
      value={
        <output
          name="price"
          aria-label={`The solver’s ${title.toLowerCase()}`}
          aria-live={result ? 'polite' : 'off'}
        >
          {Number.isFinite(price) && plainNumber(price, 6)}
        </output>
      }
      caption={captionOf(props, price, error ? `± ${formatNumber(error, 2)} s.e.` : 'learned')}
    >
      {frictionless ? (
        <OptimumRows pick={(figures) => figures.price} solver={solver} />
      ) : (
        <>
          <ReferenceRow name="Exact" entry={exact} solver={solver} />
          <ReferenceRow name="PDE" entry={pde} solver={solver} />
          <ReferenceRow name="Monte Carlo" entry={monteCarlo} solver={solver} />
        </>
      )}
    </Figure>
  );
}

function Shares(props: Props): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const asset = useLab((state) => assetWithin(state.experiment, state.asset));
  const { trained, paths } = props.run;
  const shares = (trained?.result.shares ?? paths?.shares[0][0])?.[asset];
  const solver = props.stale ? undefined : shares;
  const frictionless = useIsFrictionless();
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
      {frictionless ? (
        <OptimumRows
          pick={(figures) => figures.shares[asset]}
          solver={solver}
          alone={experiment.trading.varianceSwap}
        />
      ) : exact.reason ? (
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

function Swaps(props: Props): ReactNode {
  const asset = useLab((state) => assetWithin(state.experiment, state.asset));
  const { trained, paths } = props.run;
  const units = (trained?.result.swaps ?? paths?.swaps?.units[0][0])?.[asset];
  return (
    <Figure
      id="headline-swaps"
      title="Variance swaps"
      meaning="swap"
      stale={props.stale}
      value={formatNumber(units, 4)}
      caption={captionOf(props, units, 'held today')}
    >
      <div>
        <dt>Each worth</dt>
        <dd>{formatNumber(paths?.swaps?.value[0][0][asset], 3)}</dd>
      </div>
    </Figure>
  );
}

function Risk(props: Props): ReactNode {
  const result = props.run.trained?.result;
  const error = result?.hedgingError;
  // The costs show in the mean, which takes this row's place.
  const removable = result && !paysCosts(result.experiment) ? error?.removable : undefined;
  return (
    <Figure
      id="headline-risk"
      title="Hedging error"
      meaning="error"
      stale={props.stale}
      value={formatNumber(error && Math.sqrt(error.variance), 4)}
      caption={captionOf(props, error?.variance, 'std. deviation')}
    >
      {removable !== undefined && (
        <div title="The share of the error’s variance that a second, independent fit removes on fresh paths">
          <dt>Room to improve</dt>
          <dd data-removable>{removableText(removable)}</dd>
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
  const isShown = useIsShown();
  const hasSwaps = useLab((state) => state.experiment.trading.varianceSwap);
  return (
    <section className="card headline" aria-label="Headline figures" hidden={hidden}>
      <Shares {...props} />
      {hasSwaps && <Swaps {...props} />}
      <Risk {...props} />
      <Price {...props} />
      {hasOpportunity && isShown('headline-opportunity') && <Opportunity {...props} />}
    </section>
  );
});
