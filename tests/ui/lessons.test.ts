import katex from 'katex';
import { expect, test } from 'vitest';
import { presets } from '../../src/experiment/presets.ts';
import { assumptionWarnings } from '../../src/experiment/warnings.ts';
import { estimateSeconds } from '../../src/study/estimate.ts';
import { checkExperiment } from '../../src/study/reference.ts';
import { sweep, type SweepStart } from '../../src/study/sweep.ts';
import { drifting } from '../../src/ui/lessons/content/experiments.ts';
import { lessons } from '../../src/ui/lessons/content/index.ts';
import { realMarket } from '../../src/ui/lessons/content/real-market.ts';

const steps = lessons.flatMap((lesson) => lesson.steps);

test('links name the lessons by these ids, and each ends with a question', () => {
  const ids = ['incomplete', 'local-risk', 'mean-variance', 'differ', 'solver', 'hundred', 'no-formula'];
  expect(lessons.map(({ id }) => id)).toEqual([...ids, 'costs', 'real-market']);
  for (const { id, steps } of lessons) {
    const questions = steps.slice(id === 'incomplete' ? -2 : -1);
    expect(steps.filter(({ answer }) => answer)).toEqual(questions);
    for (const { paragraphs } of questions) expect(paragraphs.join()).toContain('?');
  }
});

test('every formula can be typeset', () => {
  for (const { paragraphs, watch, answer = '' } of steps) {
    for (const text of [...paragraphs, watch, answer]) {
      const pieces = text.split(/\$\$?/);
      expect(pieces.length % 2, text).toBe(1);
      for (const tex of pieces.filter((_, at) => at % 2))
        expect(() => katex.renderToString(tex, { displayMode: true, strict: true })).not.toThrow();
    }
  }
});

test('every step keeps to the paper’s assumptions, and is short enough for a hall to wait', async () => {
  for (const step of steps) {
    const { title, experiment, sweep: swept } = step;
    // A slide leaves these notes to its lesson, and only the fitted index has one to explain.
    const explained = realMarket.steps.includes(step) ? [expect.stringMatching(/^Feller’s condition/)] : [];
    expect(assumptionWarnings(checkExperiment(experiment)), title).toEqual(explained);
    expect(estimateSeconds(checkExperiment(experiment)), title).toBeLessThan(15);
    if (!swept) continue;
    const { value } = await sweep(experiment, swept.axes, {
      criteria: ['mean-variance', 'local-risk'],
    }).next();
    expect((value as SweepStart).estimatedSeconds, title).toBeLessThan(40);
  }
});

test('the drifting market is that of its preset', () => {
  expect(drifting.model).toEqual(
    presets.find(({ id }) => id === 'criteria-differ-strongly')!.experiment.model,
  );
});
