import type { ReactNode } from 'react';
import { Dialog } from '../components/Dialog.tsx';
import type { DialogProps } from './dialog-state.ts';
import { shortcuts } from './keyboard.ts';

const rows = [
  ...shortcuts.map(({ keys, does }) => ({
    keys: keys.length > 2 ? [`${keys[0]}…${keys.at(-1)}`] : [...keys.toUpperCase()],
    does,
  })),
  {
    keys: ['←', '→'],
    does: 'In a lesson: back, or on to the answer or the next step. The page keys do the same',
  },
  { keys: ['L'], does: 'In a lesson: the full lab, and back to the slide' },
  { keys: ['Space', 'N', 'R'], does: 'In Learning: play or hold; one iteration; restart' },
  { keys: ['Esc'], does: 'Leave full screen, or close a dialog' },
];

export default function KeysDialog({ onClose }: DialogProps): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <table className="table keys">
        <tbody>
          {rows.map(({ keys, does }) => (
            <tr key={does}>
              <th scope="row">
                {keys.map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </th>
              <td>{does}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Dialog>
  );
}
