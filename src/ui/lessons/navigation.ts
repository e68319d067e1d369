import { resolveExperiment } from '../../experiment/resolve.ts';
import { sameExperiment } from '../state/identity.ts';
import { dismiss } from '../state/notices.ts';
import { adoptInput } from '../state/settings.ts';
import { useLab, type LabState } from '../state/store.ts';
import { start } from '../state/training.ts';
import { lessons } from './content/index.ts';
import type { Lesson, Stage } from './lesson.ts';

export interface Place {
  lesson: Lesson;
  /** From 0. */
  at: number;
}

/** A link from a later release may name a lesson or a step that this one lacks. */
export function placeOf(linked: LabState['lesson']): Place | undefined {
  const lesson = lessons.find(({ id }) => id === linked?.id);
  return lesson && { lesson, at: Math.min(linked!.step, lesson.steps.length - 1) };
}

/** The next step of the course, which may be the next lesson's first. */
export function placeAfter({ lesson, at }: Place): Place | undefined {
  if (lesson.steps[at + 1]) return { lesson, at: at + 1 };
  const following = lessons[lessons.indexOf(lesson) + 1];
  return following && { lesson: following, at: 0 };
}

export function goTo({ lesson, at }: Place): void {
  const { experiment, view, sweep } = lesson.steps[at];
  dismiss('link');
  void adoptInput(experiment).then((valid) => valid && start({ reuse: true }));
  useLab.setState({ lesson: { id: lesson.id, step: at }, view, sweep, asset: 0, browsingLessons: false });
}

/** At its first slide. */
export function openLesson(id: string): void {
  goTo(placeOf({ id, step: 0 })!);
  useLab.setState({ fullLab: false });
}

/** To the next or the previous step of this lesson, if there is one. */
export function stepBy(by: number): void {
  const place = placeOf(useLab.getState().lesson);
  if (place?.lesson.steps[place.at + by]) goTo({ ...place, at: place.at + by });
}

/** The settings stay as they are. The slide needs its own view back. */
export function toggleFullLab({ lesson, at }: Place): void {
  const { view, sweep } = lesson.steps[at];
  useLab.setState(({ fullLab }) => (fullLab ? { fullLab: false, view, sweep } : { fullLab: true }));
}

export function leaveLesson({ browse }: { browse: boolean }): void {
  useLab.setState({ lesson: undefined, browsingLessons: browse });
}

/** Whether the lab shows what the step speaks of. */
export function isSetFor(state: LabState, { experiment, view, sweep }: Stage): boolean {
  return (
    state.view === view &&
    state.problems.length === 0 &&
    sameExperiment(state.experiment, resolveExperiment(experiment)) &&
    (!sweep || JSON.stringify(state.sweep) === JSON.stringify(sweep))
  );
}
