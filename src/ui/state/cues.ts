/** What a lesson's step asks of its view, beyond the experiment. */
export interface Cues {
  /** The sample scenario, from 0. */
  scenario?: number;
  /** Where the time slider stands, as a share of the maturity. */
  time?: number;
  /** Whether the picture of the solver plays by itself, as it does by default, or stands at the untrained network. */
  playing?: boolean;

  // The rest holds on the slide alone: the full lab shows everything.
  /** Axis ranges by the chart's id, so that two charts or two steps can be compared by eye. */
  frames?: Record<string, { x?: [number, number]; y?: [number, number] }>;
  /** The strategies that are compared, by their ids. */
  hedges?: string[];
  /** The headings of the columns in their table. */
  columns?: string[];
  /** The notes on assumptions that the step's own experiment raises, which are for its lesson to explain. */
  assumed?: string[];
}

export const noCues: Cues = {};
