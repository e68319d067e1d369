import { lazy, type ReactNode } from 'react';
import { Lazy } from '../components/Lazy.tsx';
import { useDialog } from './dialog-state.ts';

const dialogs = {
  share: lazy(() => import('../share/ShareDialog.tsx')),
  keys: lazy(() => import('./KeysDialog.tsx')),
  assets: lazy(() => import('../controls/TablesDialog.tsx')),
  equations: lazy(() => import('../problem/EquationsDialog.tsx')),
};

export function Dialogs(): ReactNode {
  const { name, part } = useDialog();
  if (!name) return null;
  const Open = dialogs[name];
  return (
    <Lazy key={name}>
      <Open part={part} onClose={() => useDialog.setState({ name: undefined })} />
    </Lazy>
  );
}
