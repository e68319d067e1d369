import { lazy, type ComponentType } from 'react';

export interface View {
  /** Goes into links, so it can never change. */
  id: string;
  label: string;
  Component: ComponentType;
  /** It does not show the present run, so the headline figures give it their room. */
  standsAlone?: boolean;
}

/** The tabs, in order. Each is loaded when first shown. */
export const views: View[] = [
  { id: 'overview', label: 'Overview', Component: lazy(() => import('../overview/Overview.tsx')) },
  { id: 'accuracy', label: 'Accuracy', Component: lazy(() => import('./accuracy/Accuracy.tsx')) },
  { id: 'hedging', label: 'Hedging', Component: lazy(() => import('./hedging/Hedging.tsx')) },
  { id: 'scenario', label: 'Scenario', Component: lazy(() => import('./scenario/Scenario.tsx')) },
  { id: 'sweep', label: 'Sweep', Component: lazy(() => import('./sweep/Sweep.tsx')), standsAlone: true },
  {
    id: 'compare',
    label: 'Compare',
    Component: lazy(() => import('./compare/Compare.tsx')),
    standsAlone: true,
  },
  {
    id: 'calibrate',
    label: 'Calibrate',
    Component: lazy(() => import('./calibrate/Calibrate.tsx')),
    standsAlone: true,
  },
  {
    id: 'backtest',
    label: 'Back-test',
    Component: lazy(() => import('./backtest/Backtest.tsx')),
    standsAlone: true,
  },
  {
    id: 'learning',
    label: 'Learning',
    Component: lazy(() => import('./learning/Learning.tsx')),
    standsAlone: true,
  },
  { id: 'paper', label: 'Paper', Component: lazy(() => import('./paper/Paper.tsx')), standsAlone: true },
  {
    id: 'benchmark',
    label: 'Benchmark',
    Component: lazy(() => import('./benchmark/Benchmark.tsx')),
    standsAlone: true,
  },
];

/** Shown above the parameters while a lesson is open or being chosen. */
export const LessonPanel: ComponentType = lazy(() => import('../lessons/LessonPanel.tsx'));
