import { create } from 'zustand';

export type DialogName = 'share' | 'keys' | 'assets' | 'equations';

export interface DialogProps {
  /** The part of it to show first. */
  part?: string;
  onClose: () => void;
}

export const useDialog = create<{ name?: DialogName; part?: string }>(() => ({}));

export function openDialog(name: DialogName, part?: string): void {
  useDialog.setState({ name, part });
}
