import { useMemo, useState, type ReactNode } from 'react';
import type { Smile } from '../../../calibration/drawn-fit.ts';
import { Chart } from '../../chart/Chart.tsx';
import { Note } from '../../components/Labels.tsx';
import { Slider } from '../../components/Slider.tsx';
import { StepControl } from '../../components/StepControl.tsx';
import { useBusy } from '../../state/busy.ts';
import { isSlide, useLab } from '../../state/store.ts';
import { useTask } from '../../useTask.ts';
import '../views.css';
import './calibrate.css';
import { FitCard } from './FitCard.tsx';
import { SourceBar } from './SourceBar.tsx';
import { expiryName, expirySpec, residualsSpec, smilesSpec } from './specs.ts';
import { fitExample, type Shown, useCalibration } from './store.ts';

const NO_SMILES: Smile[] = [];

/** The user's fit, or else the example. A lesson's slide always speaks of the example. */
function useShown(): { shown?: Shown; error?: Error } {
  const { example, own, working } = useCalibration();
  const onSlide = useLab(isSlide);
  const shown = (!onSlide && own) || example;
  const { error } = useTask(shown || working ? undefined : fitExample);
  useBusy(working !== undefined);
  return { shown, error };
}

function ExpirySlider(props: { smiles: Smile[]; at: number; onChange: (at: number) => void }): ReactNode {
  const { smiles, at, onChange } = props;
  const name = expiryName(smiles[at]);
  return (
    <StepControl id="calibrate-expiry-slider">
      <div className="time-slider">
        <Slider label="Expiry" aria-valuetext={name} {...{ value: at, min: 0, max: smiles.length - 1, onChange }} />
        <span>{name}</span>
      </div>
    </StepControl>
  );
}

export default function Calibrate(): ReactNode {
  const { shown, error } = useShown();
  const fit = shown?.fit;
  const smiles = fit?.smiles ?? NO_SMILES;
  const [picked, pick] = useState<Smile>();
  const at = Math.max(smiles.indexOf(picked!), 0);
  const chosen = smiles.at(at);
  const overview = useMemo(() => smilesSpec(smiles), [smiles]);
  const expiry = useMemo(() => expirySpec(chosen), [chosen]);
  const residuals = useMemo(() => residualsSpec(smiles, chosen), [smiles, chosen]);
  return (
    <>
      <SourceBar shown={shown} />
      {error && <Note tone="danger">{error.message}</Note>}
      {fit && fit.warnings.length > 0 && (
        <Note tone="warning" verbatim>
          {fit.warnings.join('\n')}
        </Note>
      )}
      <div className="chart-grid calibrate">
        {smiles.length !== 1 && <Chart spec={overview} />}
        {fit && <FitCard key={`${fit.rmse}`} fit={fit} />}
        <Chart spec={expiry}>
          {smiles.length > 1 && <ExpirySlider smiles={smiles} at={at} onChange={(to) => pick(smiles[to])} />}
        </Chart>
        <Chart spec={residuals} />
      </div>
      <p className="caption view-note">
        Drop an option chain or a table of implied volatilities anywhere on the page. Files never leave your
        browser, and a link holds the fitted experiment, not the data.
      </p>
    </>
  );
}
