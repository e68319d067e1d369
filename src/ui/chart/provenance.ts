/** What an exported picture says of where it comes from. */
import { getParameter, type Parameter } from '../../experiment/parameters.ts';
import { relevantParameters } from '../../experiment/relevance.ts';
import { compactExperiment } from '../../experiment/resolve.ts';
import type { Experiment } from '../../experiment/types.ts';
import { describeValue } from '../parameter-text.ts';
import { isStale, type ChartSpec } from './spec.ts';

/** A longer link is not printed at all: a part of it would not open. */
const MOST_PRINTED = 600;

export interface Provenance {
  /** The footer's paragraphs, above the link. */
  lines: string[];
  /** Present if it is short enough to print. */
  printedLink?: string;
  /** By PNG's keywords. Nothing in it is cut short. */
  metadata: Record<string, string>;
}

/** The solver's finer settings count only where they were changed. */
function listed(experiment: Experiment): Parameter[] {
  const changed = compactExperiment(experiment);
  return relevantParameters(experiment).filter(({ path, advanced }) => {
    const isUsual = !advanced && !path.startsWith('trading.') && path !== 'solver.engine';
    const isSet = getParameter(isUsual || path === 'seed' ? experiment : changed, path) !== undefined;
    return isSet && path !== 'title';
  });
}

function setting(parameter: Parameter, experiment: Experiment): string {
  const value = getParameter(experiment, parameter.path);
  return `${parameter.label}: ${value === undefined ? 'none' : describeValue(parameter, value)}`;
}

function differences(other: Experiment, present: Experiment): string {
  const spelt = (experiment: Experiment, path: string): string =>
    JSON.stringify(getParameter(experiment, path));
  const differing = [...new Set([...listed(other), ...listed(present)])].filter(
    ({ path }) => spelt(other, path) !== spelt(present, path),
  );
  if (differing.length === 0) return 'as above.';
  return `as above, but for ${differing.map((parameter) => setting(parameter, other)).join(' · ')}.`;
}

function linkRemark(link?: string): string | undefined {
  if (!link) return 'These settings are too large for a link. They are whole in this file’s metadata.';
  if (link.length <= MOST_PRINTED) return;
  return `The link has ${link.length} characters, too many to print. It is in this file’s metadata.`;
}

/** `experiment` is what the controls say, and `link` opens it. */
export function provenanceOf(spec: ChartSpec, experiment: Experiment, link?: string): Provenance {
  const { others = [], varied = [], note } = spec.about ?? {};
  const settings = listed(experiment).map((parameter) =>
    varied.includes(parameter.path) ? `${parameter.label}: varied` : setting(parameter, experiment),
  );
  const lines = [
    [experiment.title, ...settings].filter(Boolean).join(' · '),
    ...others.map((other) => `${other.label}: ${differences(other.experiment, experiment)}`),
    isStale(spec) && 'What is pale belongs to older settings, which the link does not open.',
    note,
    linkRemark(link),
  ].filter((line) => typeof line === 'string');
  return {
    lines,
    printedLink: linkRemark(link) ? undefined : link,
    metadata: {
      Title: spec.title,
      Description: lines.join('\n'),
      Software: 'hedgelab',
      ...(link && { Link: link }),
      Experiment: JSON.stringify(experiment),
      ...(others.length > 0 && { Others: JSON.stringify(others) }),
    },
  };
}
