import '@fontsource-variable/inter/wght.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/inputs.css';
import './styles/components.css';
import './styles/chart.css';
import './styles/shell.css';
import './controls/controls.css';
import './controls/implied.css';
import './headline/headline.css';
import './problem/statement.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { loadTypesetter } from './components/Formula.tsx';
import { App } from './shell/App.tsx';
import { followDrops } from './shell/drop.ts';
import { followKeyboard } from './shell/keyboard.ts';
import { followAddress } from './state/address.ts';
import { notifyFailure } from './state/notices.ts';
import { workOffline } from './state/offline.ts';
import { followPins } from './state/pins.ts';
import { followReferences } from './state/references.ts';
import { followTheme } from './state/theme.ts';

followTheme();
followAddress();
followReferences();
followKeyboard();
followDrops();
void followPins();

/** What is large and can wait starts here. The benchmark reads the mark. */
function onControlsReady(): void {
  performance.mark('controls-ready');
  loadTypesetter().catch(notifyFailure('Formulas cannot be typeset.'));
  void workOffline();
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App onReady={onControlsReady} />
  </StrictMode>,
);
