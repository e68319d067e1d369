import { costs } from './costs.ts';
import { differ } from './differ.ts';
import { hundred } from './hundred.ts';
import { incomplete } from './incomplete.ts';
import type { Lesson } from '../lesson.ts';
import { localRisk } from './local-risk.ts';
import { meanVariance } from './mean-variance.ts';
import { noFormula } from './no-formula.ts';
import { realMarket } from './real-market.ts';
import { solver } from './solver.ts';

/** In the order of a course. */
export const lessons: Lesson[] = [
  incomplete,
  localRisk,
  meanVariance,
  differ,
  solver,
  hundred,
  noFormula,
  costs,
  realMarket,
];
