import type { ReactNode } from 'react';
import { getParameter, withParameter } from '../../experiment/parameters.ts';
import type { MatrixPath } from '../../formats/tables/types.ts';
import { Button } from '../components/Button.tsx';
import { NumberField } from '../components/NumberField.tsx';
import { assetName } from '../names.ts';
import { setExperiment, setParameter } from '../state/settings.ts';
import { useLab } from '../state/store.ts';

/** The corner of a larger matrix that is shown. */
const SHOWN = 8;

const upTo = (length: number): number[] => Array.from({ length }, (_, at) => at);

export function MatrixGrid({ path, assets }: { path: MatrixPath; assets: number }): ReactNode {
  const { input, experiment, problems } = useLab();
  const symmetric = path === 'model.correlation';
  const rival = symmetric ? 'model.A' : 'model.correlation';
  const given = getParameter(input, path) as number | number[][] | undefined;
  const shown = upTo(Math.min(assets, SHOWN));

  const entry = (i: number, j: number): number =>
    Array.isArray(given) ? (given[i]?.[j] ?? Number(i === j)) : i === j ? 1 : (given ?? 0);

  function set(row: number, column: number, value: number | string): void {
    const isEdited = (i: number, j: number): boolean =>
      (i === row && j === column) || (symmetric && j === row && i === column);
    const matrix = upTo(assets).map((i) => upTo(assets).map((j) => (isEdited(i, j) ? value : entry(i, j))));
    void setExperiment(withParameter(withParameter(input, rival, undefined), path, matrix as number[][]));
  }

  return (
    <>
      <div className="table-editor">
        <table>
          <tbody>
            {shown.map((i) => (
              <tr key={i}>
                <th scope="row">{assetName(experiment, i)}</th>
                {shown.map((j) => (
                  <td key={j}>
                    <NumberField
                      aria-label={`Row ${i + 1}, column ${j + 1}`}
                      aria-invalid={problems.some(({ field }) => field === `${path}[${i}][${j}]`)}
                      value={entry(i, j)}
                      onCommit={(value) => set(i, j, value)}
                    />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <Button disabled={given === undefined} onClick={() => setParameter(path, undefined)}>
          Reset to the identity
        </Button>
        <span className="soft">
          {assets > SHOWN && `The first ${SHOWN} of ${assets} rows and columns. `}
          {getParameter(input, rival) !== undefined &&
            `A change here replaces ${symmetric ? 'A' : 'the correlation'}.`}
        </span>
      </div>
    </>
  );
}
