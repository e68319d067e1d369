import type { ReactNode } from 'react';
import { Menu } from '../components/Menu.tsx';
import { notifyFailure } from '../state/notices.ts';
import { useLab } from '../state/store.ts';
import type { Format } from './export.ts';
import { hasData, type ChartSpec } from './spec.ts';

const formats: [Format, string][] = [
  ['png', 'PNG image'],
  ['svg', 'SVG image'],
  ['csv', 'CSV data'],
];

function save(spec: ChartSpec, format: Format): void {
  const state = useLab.getState();
  import('./export.ts')
    .then(({ exportChart }) => exportChart(spec, format, state))
    .catch(notifyFailure('The chart could not be exported.'));
}

export function ExportMenu({ spec, describedBy }: { spec: ChartSpec; describedBy?: string }): ReactNode {
  return (
    <Menu
      label="Export"
      icon="download"
      iconOnly
      disabled={!hasData(spec)}
      describedBy={describedBy}
      items={formats.map(([format, label]) => ({ label, onSelect: () => save(spec, format) }))}
    />
  );
}
