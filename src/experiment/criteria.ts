import type { Criterion, Experiment, Method, QuadraticCriterion } from './types.ts';

/** All that tells one criterion from another. Code asks this record, and never compares the name. */
export interface CriterionRecord {
  label: string;
  /** Its full name, for a heading. */
  title: string;
  /** The criterion that it is shown beside. */
  counterpart: Criterion;
  /** Whether the hedge lives on its initial capital. If not, it is topped up to the claim's price as it goes. */
  selfFinancing: boolean;
  /** Whether the opportunity process L tilts the pricing measure from the minimal to the variance optimal one. */
  hasOpportunity: boolean;
  /** Those that can minimise it. The first is the default. */
  methods: readonly Method[];
  /** The field that says how much it fears large losses. A quadratic criterion has none. */
  setting?: 'risk.aversion' | 'risk.level';
}

export const criteria: Readonly<Record<Criterion, CriterionRecord>> = {
  'mean-variance': {
    label: 'Mean-variance',
    title: 'Mean-variance hedging',
    counterpart: 'local-risk',
    selfFinancing: true,
    hasOpportunity: true,
    methods: ['fast', 'paper', 'direct'],
  },
  'local-risk': {
    label: 'Local risk',
    title: 'Local risk minimization',
    counterpart: 'mean-variance',
    selfFinancing: false,
    hasOpportunity: false,
    methods: ['fast', 'paper'],
  },
  entropic: {
    label: 'Entropic risk',
    title: 'Hedging by entropic risk',
    counterpart: 'mean-variance',
    selfFinancing: true,
    hasOpportunity: false,
    methods: ['direct'],
    setting: 'risk.aversion',
  },
  'expected-shortfall': {
    label: 'Expected shortfall',
    title: 'Hedging by expected shortfall',
    counterpart: 'mean-variance',
    selfFinancing: true,
    hasOpportunity: false,
    methods: ['direct'],
    setting: 'risk.level',
  },
};

/** In the order in which they are shown. */
export const allCriteria = Object.keys(criteria) as Criterion[];

export const criterionOf = ({ criterion }: { criterion: Criterion }): CriterionRecord => criteria[criterion];

export const quadraticCriteria = allCriteria.filter((one) => !criteria[one].setting) as QuadraticCriterion[];

/** Whether a run solves the Riccati equation, and so has an L of its own. */
export const learnsOpportunity = (experiment: Pick<Experiment, 'criterion' | 'solver'>): boolean =>
  criterionOf(experiment).hasOpportunity && experiment.solver.method !== 'direct';
