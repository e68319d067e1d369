import type { ReactNode } from 'react';

/** Strokes on a 16 × 16 grid. */
const paths = {
  play: 'M5 3l8 5-8 5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  stop: 'M4 4h8v8H4z',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.18 3.18 0 014.5 4.5l-1 1M9 11.5l-1 1A3.18 3.18 0 013.5 8l1-1',
  qr: 'M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5v1.5h2v2.5h2M13.5 9.5v1M9.5 13.5v0',
  download: 'M8 2.5v7.5M5 7.5l3 3 3-3M3 13.5h10',
  expand: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  shrink: 'M6 2.5V6H2.5M13.5 6H10V2.5M10 13.5V10h3.5M2.5 10H6v3.5',
  pin: 'M5.5 2.5h5M6.5 2.5v4L4 9.5h8l-2.5-3v-4M8 9.5V14',
  folder: 'M2 4h4l1.5 1.5H14v7H2z',
  screen: 'M2 3h12v8H2zM8 11v2.5M5.5 13.5h5',
  moon: 'M13.5 9.5A5.8 5.8 0 016.5 2.5a5.8 5.8 0 107 7z',
  sun: 'M8 5.5a2.5 2.5 0 100 5 2.5 2.5 0 000-5M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  book: 'M8 4.5C6.5 3 4 3 2 3.5v9c2-.5 4.5-.5 6 1 1.5-1.5 4-1.5 6-1v-9C12 3 9.5 3 8 4.5v9',
  close: 'M4 4l8 8M12 4l-8 8',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  warning: 'M8 2.5l6 10.5H2zM8 6.8v2.4M8 11.2v0',
  info: 'M8 2a6 6 0 100 12A6 6 0 008 2M8 7.5V11M8 5.2v0',
  table: 'M2.5 3h11v10h-11zM2.5 6.5h11M6.5 3v10',
  sliders: 'M2.5 5h11M2.5 11h11M6 3v4M10.5 9v4',
  keyboard: 'M1.5 4h13v8h-13zM5.5 9.5h5M4.5 6.5v0M7 6.5v0M9 6.5v0M11.5 6.5v0',
  more: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  equations: 'M12 3H4l4.5 5L4 13h8',
  left: 'M10 3.5L5.5 8l4.5 4.5',
  right: 'M6 3.5L10.5 8 6 12.5',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
