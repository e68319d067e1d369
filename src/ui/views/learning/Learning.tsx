import type { ReactNode } from 'react';

export default function Learning(): ReactNode {
  return null;
}
