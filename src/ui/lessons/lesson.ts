import type { LinkState } from '../../formats/link.ts';
import type { ExperimentInput } from '../../experiment/types.ts';
import type { Cues } from '../state/cues.ts';

/** How a step sets the lab. */
export interface Stage {
  experiment: ExperimentInput;
  view: string;
  /** The view that older links to this step name. */
  formerView?: string;
  sweep?: LinkState['sweep'];
  /**
   * All that its slide shows beside the text: the ids of one or two charts, cards or headline figures, from the
   * top down, then the controls that it asks for, by a parameter's path or the id of a `StepControl`.
   */
  highlight: string[];
  cues?: Cues;
}

/** All its text is typeset by `Prose`. tests/ui/lesson-claims.test.ts checks the claims. */
export interface Step extends Stage {
  title: string;
  paragraphs: string[];
  /** What to watch or do. */
  watch: string;
  /** Folded away until it is asked for. A lesson's last step has one. */
  answer?: string;
}

/** Its id and the order of its steps go into links, so they can never change. */
export interface Lesson {
  id: string;
  title: string;
  summary: string;
  steps: Step[];
}

/** Keeps TeX's backslashes, and joins the lines. */
export function prose(text: TemplateStringsArray): string {
  return text.raw[0].replace(/\s+/g, ' ').trim();
}
