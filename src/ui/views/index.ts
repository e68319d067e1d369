import { lazy, type ComponentType } from 'react';

export interface View {
  /** Goes into links, so it can never change. */
  id: string;
  label: string;
  Component: ComponentType;
  /** It does not show the present run, so the headline figures give it their room. */
  standsAlone?: boolean;
}

/** The views that answer one question. */
export interface Topic {
  id: string;
  label: string;
  views: View[];
}

type Loader = () => Promise<{ default: ComponentType }>;

const ofRun = (id: string, label: string, load: Loader): View => ({ id, label, Component: lazy(load) });
const apart = (id: string, label: string, load: Loader): View => ({
  ...ofRun(id, label, load),
  standsAlone: true,
});

/** The entries of the top bar, in order. Each view is loaded when first shown. */
export const topics: Topic[] = [
  {
    id: 'hedge',
    label: 'The hedge',
    views: [
      ofRun('overview', 'Overview', () => import('../overview/Overview.tsx')),
      ofRun('scenario', 'Scenario', () => import('./scenario/Scenario.tsx')),
    ],
  },
  {
    id: 'quality',
    label: 'How good is it?',
    views: [
      ofRun('hedging', 'Hedging error', () => import('./hedging/Hedging.tsx')),
      ofRun('accuracy', 'Accuracy', () => import('./accuracy/Accuracy.tsx')),
    ],
  },
  {
    id: 'what-if',
    label: 'What if?',
    views: [
      apart('sweep', 'Sweep', () => import('./sweep/Sweep.tsx')),
      apart('compare', 'Compare', () => import('./compare/Compare.tsx')),
    ],
  },
  {
    id: 'markets',
    label: 'Real markets',
    views: [
      apart('calibrate', 'Calibrate', () => import('./calibrate/Calibrate.tsx')),
      apart('backtest', 'Back-test', () => import('./backtest/Backtest.tsx')),
    ],
  },
  {
    id: 'solver',
    label: 'The solver',
    views: [
      apart('learning', 'Learning', () => import('./learning/Learning.tsx')),
      apart('paper', 'Published tables', () => import('./paper/Paper.tsx')),
      apart('benchmark', 'Benchmark', () => import('./benchmark/Benchmark.tsx')),
    ],
  },
];

export const views: View[] = topics.flatMap((topic) => topic.views);

/** A link from a later release may name a view that this one lacks. */
export function viewNamed(id: string): View {
  return views.find((view) => view.id === id) ?? views[0];
}

export function topicOf(view: View): Topic {
  return topics.find((topic) => topic.views.includes(view))!;
}

/** Shown above the parameters while a lesson is open or being chosen. */
export const LessonPanel: ComponentType = lazy(() => import('../lessons/LessonPanel.tsx'));
