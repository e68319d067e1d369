import { useState, type ReactNode } from 'react';
import { effectiveValue, isNumeric, parameters, type ParameterValue } from '../../experiment/parameters.ts';
import { Button } from '../components/Button.tsx';
import { Formula } from '../components/Formula.tsx';
import { NumberField } from '../components/NumberField.tsx';
import { assetName } from '../names.ts';
import { setParameter } from '../state/settings.ts';
import { useLab } from '../state/store.ts';
import { isHidden } from './visibility.ts';

const PAGE = 6;

export function AssetGrid({ assets }: { assets: number }): ReactNode {
  const { input, experiment, problems, hidden } = useLab();
  const [wanted, setFirst] = useState(0);
  const first = wanted < assets ? wanted : 0;
  const rows = Array.from({ length: Math.min(PAGE, assets - first) }, (_, row) => first + row);
  const columns = parameters.filter((one) => one.perAsset && isNumeric(one) && !isHidden(one, hidden));

  function valueAt(path: string, asset: number): number | string | undefined {
    const value = effectiveValue(input, path);
    return (Array.isArray(value) ? value[asset] : value) as number | string | undefined;
  }

  function set(path: string, asset: number, value: number | string): void {
    const list = Array.from({ length: assets }, (_, at) =>
      at === asset ? value : (valueAt(path, at) ?? ''),
    );
    const alike = list.every((entry) => entry === value);
    if (path === 'model.names') setParameter(path, list.some(Boolean) ? (list as string[]) : undefined);
    else setParameter(path, alike ? value : (list as ParameterValue));
  }

  return (
    <>
      <div className="table-editor">
        <table>
          <thead>
            <tr>
              <th scope="col">Name</th>
              {columns.map(({ path, label, symbol }) => (
                <th key={path} scope="col" title={label}>
                  <Formula tex={symbol!} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((asset) => (
              <tr key={asset}>
                <td>
                  <input
                    type="text"
                    aria-label={`Name of asset ${asset + 1}`}
                    placeholder={assetName(experiment, asset)}
                    value={valueAt('model.names', asset) ?? ''}
                    onChange={({ target }) => set('model.names', asset, target.value)}
                  />
                </td>
                {columns.map(({ path, label }) => (
                  <td key={path}>
                    <NumberField
                      aria-label={`${label} of asset ${asset + 1}`}
                      aria-invalid={problems.some(({ field }) => [path, `${path}[${asset}]`].includes(field))}
                      value={valueAt(path, asset)}
                      onCommit={(value) => set(path, asset, value)}
                    />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {assets > PAGE && (
        <div className="row">
          <Button icon="left" iconOnly disabled={first === 0} onClick={() => setFirst(first - PAGE)}>
            Previous assets
          </Button>
          <Button
            icon="right"
            iconOnly
            disabled={first + PAGE >= assets}
            onClick={() => setFirst(first + PAGE)}
          >
            Next assets
          </Button>
          <span className="soft">
            {first + 1} to {first + rows.length} of {assets}
          </span>
        </div>
      )}
    </>
  );
}
