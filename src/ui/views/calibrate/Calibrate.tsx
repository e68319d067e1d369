import type { ReactNode } from 'react';

export default function Calibrate(): ReactNode {
  return null;
}
