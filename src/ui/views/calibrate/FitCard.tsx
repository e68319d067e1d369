import { useMemo, useState, type ReactNode } from 'react';
import { adoptFit, type Adoption } from '../../../calibration/adopt.ts';
import type { DrawnFit } from '../../../calibration/drawn-fit.ts';
import { realWorldOf } from '../../../calibration/fitted-market.ts';
import { type Heston, HESTON_PARAMETERS } from '../../../calibration/heston.ts';
import { InputError } from '../../../experiment/errors.ts';
import { parameterAt, valueForAsset } from '../../../experiment/parameters.ts';
import type { Experiment } from '../../../experiment/types.ts';
import { Button } from '../../components/Button.tsx';
import { Card } from '../../components/Card.tsx';
import { Select } from '../../components/Choice.tsx';
import { Formula, Prose } from '../../components/Formula.tsx';
import { Badge, Note } from '../../components/Labels.tsx';
import { formatNumber } from '../../format.ts';
import { assetName, assetWithin } from '../../names.ts';
import { setExperiment } from '../../state/settings.ts';
import { isSlide, useLab } from '../../state/store.ts';

/** In place of an asset's number. */
const ALONE = -1;

interface Offer {
  mu: number;
  realWorld?: Heston;
  adoption?: Adoption;
  refusal?: string;
}

function offerOf(experiment: Experiment, { spot, pricing, smiles }: DrawnFit, asset: number): Offer {
  const offer: Offer = { mu: valueForAsset(experiment.model.mu, Math.max(asset, 0)) };
  try {
    offer.realWorld = realWorldOf(pricing, offer.mu);
    offer.adoption = adoptFit(
      experiment,
      { spot, pricing, quotes: smiles },
      asset === ALONE ? undefined : asset,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    offer.refusal = error.message.replace(/^mu:/, 'model.mu:');
  }
  return offer;
}

function ParameterTable({ fit, realWorld }: { fit: DrawnFit; realWorld: Heston | undefined }): ReactNode {
  return (
    <table className="table compact">
      <thead>
        <tr>
          <th scope="col">Parameter</th>
          <th scope="col">For prices</th>
          <th scope="col">Real world</th>
        </tr>
      </thead>
      <tbody>
        {HESTON_PARAMETERS.map((name) => {
          const { label, symbol } = parameterAt(`model.${name}`);
          return (
            <tr key={name}>
              <th scope="row">
                {label} <Formula tex={symbol!} />{' '}
                {fit.unidentified.includes(name) && <Badge tone="warning">unsure</Badge>}
              </th>
              <td>{formatNumber(fit.pricing[name], 4)}</td>
              <td>{formatNumber(realWorld?.[name], 4)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** The parameters under both measures, and the button that takes them into the experiment. */
export function FitCard({ fit }: { fit: DrawnFit }): ReactNode {
  const experiment = useLab((state) => state.experiment);
  const onSlide = useLab(isSlide);
  const [picked, pick] = useState(() => useLab.getState().asset);
  const { assets } = experiment.model;
  const asset = assets === 1 ? ALONE : assetWithin(experiment, picked);
  const { mu, realWorld, adoption, refusal } = useMemo(
    () => offerOf(experiment, fit, asset),
    [experiment, fit, asset],
  );
  const inUse = adoption?.isCurrent;
  /** What the last press changed stays on show. */
  const [taken, setTaken] = useState<Adoption>();
  const notes = inUse && !onSlide ? (taken ?? adoption)!.notes : [];

  function press(): void {
    if (inUse) return useLab.setState({ view: 'overview', asset: Math.max(asset, 0) });
    setTaken(adoption);
    void setExperiment(adoption!.input);
  }

  const places = Array.from({ length: assets }, (_, value) => ({
    value,
    label: assetName(experiment, value),
  }));
  return (
    <Card id="calibrate-fit" title={`The fit: off by ${(100 * fit.rmse).toFixed(2)} points rms`}>
      <div className="fit-body">
        <ParameterTable fit={fit} realWorld={realWorld} />
        {refusal && <Note tone="danger">{refusal}</Note>}
        <p className="caption" hidden={onSlide}>
          <Prose
            text={`Quotes tell the pricing measure alone. The real world follows from your risk premium, $\\bar\\mu = ${mu}$, by $\\kappa = \\kappa^* - \\rho\\sigma\\bar\\mu$ and $\\kappa\\theta = \\kappa^*\\theta^*$.`}
          />
        </p>
        {!onSlide && (
          <div className="row fit-use">
            <Button
              kind={inUse ? 'plain' : 'primary'}
              icon={inUse ? 'right' : undefined}
              disabled={!adoption}
              onClick={press}
            >
              {inUse ? 'See the hedge' : 'Use this market'}
            </Button>
            {assets > 1 && (
              <Select
                label="for"
                value={asset}
                options={[...places, { value: ALONE, label: 'A single asset' }]}
                onChange={pick}
              />
            )}
            <span className="caption" role="status">
              {inUse ? 'The experiment has this market.' : 'Your claim is kept, and rescaled to the spot.'}
            </span>
          </div>
        )}
        {notes.length > 0 && <Note>{notes.join('\n')}</Note>}
      </div>
    </Card>
  );
}
