import type { ReactNode } from 'react';
import type { Opened } from '../../../../worker/history-files.ts';
import { Select } from '../../../components/Choice.tsx';
import { chooseIndices, toggleAsset, useHistory } from './store.ts';

/** Which of the files' series are the assets, and where the variance comes from. */
export function Columns({ opened: { series, assets, indices } }: { opened: Opened }): ReactNode {
  const ticked = useHistory((state) => state.ticks) ?? assets;
  const free = series.filter(({ name }) => !assets.includes(name));
  const named = free.filter(({ isVolatility }) => isVolatility).map(({ name }) => name);
  const each = indices.length > 1 ? indices : named;
  const sources = [
    [],
    ...(each.length > 1 && each.length === assets.length ? [each] : []),
    ...[...new Set([...named, ...free.map(({ name }) => name)])].map((name) => [name]),
  ];
  return (
    <>
      <div className="row tick-row history-assets" role="group" aria-label="Assets">
        <span className="soft">Assets</span>
        {series.map(({ name }) => (
          <label key={name}>
            <input type="checkbox" checked={ticked.includes(name)} onChange={() => void toggleAsset(name)} />
            {name}
            {assets.length > 1 && assets.includes(name) && (
              <span className="soft">({assets.indexOf(name) + 1})</span>
            )}
          </label>
        ))}
      </div>
      <Select
        label="Variance from"
        value={JSON.stringify(indices)}
        options={sources.map((names) => ({
          value: JSON.stringify(names),
          label: names.join(', ') || 'Past returns',
        }))}
        onChange={(names) => void chooseIndices(JSON.parse(names))}
      />
    </>
  );
}
