/** What the host calls. The kernels allocate nothing and keep no state outside the jobs. */
import { updateFast } from './fast-price';
import { reportRiccati } from './fast-riccati';
import { FastJob, Learner, MarketTables, PaperJob, RiccatiJob } from './jobs';
import { paperLoss } from './paper-bsde';
import { centre } from './residuals';
import { Task, inParallel } from './threads';

export { forwardFast } from './fast-network';
export { forwardPaper, inputsOf, outputsOf } from './paper-network';
export { changeShift, hasUnfinishedTasks, help, reportFault } from './threads';

export function begin(learner: Learner, key0: i32, key1: i32, stepSize: f32): void {
  learner.key0 = key0;
  learner.key1 = key1;
  learner.stepSize = stepSize;
}

export function iterateFast(job: FastJob, stepTable: usize, realWorld: f32): void {
  const learner = changetype<Learner>(job.learner);
  job.stepTable = stepTable;
  job.realWorld = realWorld;
  inParallel(Task.fastForward, changetype<usize>(job), learner.tiles);
  centre(job.residuals, learner.batch, learner.tiles, 1, learner.report);
  if (learner.stepSize == 0) return;
  inParallel(Task.fastBackward, changetype<usize>(job), learner.tiles);
  updateFast(job, learner);
}

export function iterateRiccati(job: RiccatiJob): void {
  inParallel(Task.riccati, changetype<usize>(job), job.groups);
  reportRiccati(job, changetype<Learner>(job.learner).report);
}

export function iteratePaper(job: PaperJob, normBlend: f32): void {
  const learner = changetype<Learner>(job.learner);
  const steps = changetype<MarketTables>(job.market).steps;
  job.normBlend = normBlend;
  inParallel(Task.paperPaths, changetype<usize>(job), learner.tiles);
  inParallel(Task.paperForward, changetype<usize>(job), steps);
  paperLoss(job, learner, steps);
  inParallel(Task.paperBackward, changetype<usize>(job), steps);
}
