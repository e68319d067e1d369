import { type ReactNode, useEffect, useRef } from 'react';
import type { Period } from '../../../../backtest/types.ts';
import { plural } from '../../../../experiment/errors.ts';
import { Button } from '../../../components/Button.tsx';
import { FilePicker } from '../../../components/FilePicker.tsx';
import { Badge, Note } from '../../../components/Labels.tsx';
import { useLab } from '../../../state/store.ts';
import { Columns } from './Columns.tsx';
import { Question } from './Question.tsx';
import './source.css';
import { adoptMarket, closeFile, dismissRefusal, openHistory, simulateBuiltIn, useHistory } from './store.ts';

function Remarks({ warnings }: { warnings: string[] }): ReactNode {
  if (!warnings.length) return null;
  return (
    <Note tone="warning" verbatim>
      <details className="remarks" open={warnings.length === 1}>
        <summary>{plural(warnings.length, 'remark')} on the files</summary>
        <ul>
          {warnings.map((warning) => (
            <li key={warning}>{warning}</li>
          ))}
        </ul>
      </details>
    </Note>
  );
}

/** What is still to be done before the files can be hedged along. */
function nextStep(chosen: number, wanted: number, hasPrices: boolean): string {
  if (!chosen && !hasPrices) return 'This looks like a volatility index. Open the prices that go with it.';
  if (!chosen)
    return `Tick ${plural(wanted, 'asset')} for the experiment, or any number to make them the market.`;
  return `The experiment has ${plural(wanted, 'asset')}, and ${chosen} ${chosen > 1 ? 'are' : 'is'} ticked. Change the ticks, or use them as the market.`;
}

/** The history to hedge along: the built-in one, or the user's files. A market is estimated over `period`. */
export function Source({ period }: { period?: Period }): ReactNode {
  const { history, opened, asked, refusal, isBusy } = useHistory();
  const assets = useLab((state) => state.experiment.model.assets);
  const picker = useRef<HTMLInputElement>(null);
  const isBuiltIn = !opened.files.length;
  useEffect(() => {
    if (isBuiltIn) void simulateBuiltIn();
  }, [isBuiltIn, assets]);
  const shown = opened.history ?? history;

  return (
    <div className="history-source" role="group" aria-label="Price history" aria-busy={isBusy}>
      <div className="row">
        <Button icon="folder" onClick={() => picker.current!.click()}>
          Open price files
        </Button>
        <FilePicker ref={picker} name="prices" onFiles={(files) => void openHistory(files)} />
        {isBuiltIn && <Badge>Simulated history</Badge>}
        {opened.files.map(({ id, file }) => (
          <span key={id} className="history-file">
            <span>{file.name}</span>
            <Button kind="quiet" icon="close" iconOnly data-small onClick={() => void closeFile(id)}>
              {`Close ${file.name}`}
            </Button>
          </span>
        ))}
        <span className="caption">
          {isBusy && 'Reading… '}
          Or drop them here. Files never leave the browser, and a link holds the experiment, not the data.
        </span>
      </div>
      {!isBuiltIn && (
        <div className="row">
          <Columns opened={opened} />
          {opened.history && (
            <Button
              kind={history ? 'quiet' : 'primary'}
              title="Estimated from the days of the test, which nobody could have done at the time"
              onClick={() => void adoptMarket(period)}
            >
              {opened.assets.length > 1
                ? 'Use these volatilities and correlation as the market'
                : 'Use this volatility as the market'}
            </Button>
          )}
        </div>
      )}
      {shown && (
        <p className="caption">
          {!isBuiltIn &&
            `${shown.dates.length.toLocaleString('en')} days, ${shown.dates[0]} to ${shown.dates.at(-1)}. `}
          {shown.varianceNote}
        </p>
      )}
      {asked && <Question question={asked.question} />}
      {refusal && (
        <Note
          tone="danger"
          verbatim
          actions={
            <Button kind="quiet" icon="close" iconOnly onClick={dismissRefusal}>
              Dismiss
            </Button>
          }
        >
          {refusal} Nothing was changed.
        </Note>
      )}
      {!isBuiltIn && !history && (
        <Note>
          {nextStep(
            opened.assets.length,
            assets,
            opened.series.some(({ isVolatility }) => !isVolatility),
          )}
        </Note>
      )}
      <Remarks warnings={shown?.warnings ?? []} />
    </div>
  );
}
