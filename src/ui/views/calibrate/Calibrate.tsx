import { useMemo, useState, type ReactNode } from 'react';
import type { Smile } from '../../../calibration/drawn-fit.ts';
import { SYMBOLS } from '../../../calibration/fit.ts';
import { HESTON_PARAMETERS } from '../../../calibration/heston.ts';
import { Chart } from '../../chart/Chart.tsx';
import { Note } from '../../components/Labels.tsx';
import { Slider } from '../../components/Slider.tsx';
import { StepControl } from '../../components/StepControl.tsx';
import { formatNumber } from '../../format.ts';
import { useBusy } from '../../state/busy.ts';
import { isSlide, useLab } from '../../state/store.ts';
import { useTask } from '../../useTask.ts';
import '../views.css';
import './calibrate.css';
import { FitCard } from './FitCard.tsx';
import { SourceBar } from './SourceBar.tsx';
import { expiryName, expirySpec, residualsSpec, smilesSpec } from './specs.ts';
import { CREDIT, fitExample, type Shown, titleOf, useCalibration } from './store.ts';

const NO_SMILES: Smile[] = [];

/** The user's fit, or else the example. A lesson's slide always speaks of the example. */
function useShown(onSlide: boolean): { shown?: Shown; error?: Error } {
  const { example, own, working } = useCalibration();

  const shown = (!onSlide && own) || example;
  const { error } = useTask(shown || working ? undefined : fitExample);
  useBusy(working !== undefined);
  return { shown, error };
}

/** For an exported picture. */
function noteOn({ fit: { pricing }, source }: Shown): string {
  const values = HESTON_PARAMETERS.map((name) => `${SYMBOLS[name]} = ${formatNumber(pricing[name], 4)}`);
  const credit = source ? '' : `${CREDIT} `;
  return `${titleOf(source)}. ${credit}Fitted: ${values.join(', ')}. The link holds the experiment, not the data.`;
}

function ExpirySlider(props: { smiles: Smile[]; at: number; onChange: (at: number) => void }): ReactNode {
  const { smiles, at, onChange } = props;
  const name = expiryName(smiles[at]);
  return (
    <StepControl id="calibrate-expiry-slider">
      <div className="time-slider expiry-slider">
        <span className="soft" aria-hidden="true">
          Expiry
        </span>
        <Slider
          label="Expiry"
          aria-valuetext={name}
          {...{ value: at, min: 0, max: smiles.length - 1, onChange }}
        />
        <span>{name}</span>
      </div>
    </StepControl>
  );
}

export default function Calibrate(): ReactNode {
  const onSlide = useLab(isSlide);
  const { shown, error } = useShown(onSlide);
  const fit = shown?.fit;
  const smiles = fit?.smiles ?? NO_SMILES;
  const [picked, pick] = useState<Smile>();
  const at = Math.max(smiles.indexOf(picked!), 0);
  const chosen = smiles.at(at);
  const about = useMemo(() => shown && { note: noteOn(shown) }, [shown]);
  const overview = useMemo(() => ({ ...smilesSpec(smiles), about }), [smiles, about]);
  const expiry = useMemo(() => ({ ...expirySpec(chosen), about }), [chosen, about]);
  const residuals = useMemo(() => ({ ...residualsSpec(smiles, chosen), about }), [smiles, chosen, about]);
  return (
    <>
      {!onSlide && <SourceBar shown={shown} />}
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
    </>
  );
}
