import type { ReactNode } from 'react';

export default function Backtest(): ReactNode {
  return null;
}
