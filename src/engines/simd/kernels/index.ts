/** What the host calls. The kernels allocate nothing and keep no state outside the jobs. */
import { reportCurves } from './curves';
import { CurveJob, Learner, NetworkJob, PaperJob } from './jobs';
import { updateNetwork } from './network-stage';
import { paperLoss } from './paper-bsde';
import { centre } from './residuals';
import { Task, inParallel } from './threads';

export { forward } from './network';
export { forwardPaper, inputsOf, outputsOf } from './paper-network';
export { changeShift, hasUnfinishedTasks, help, reportFault } from './threads';

export function begin(learner: Learner, stepSize: f32): void {
  learner.stepSize = stepSize;
}

export function iterateNetwork(job: NetworkJob, renew: bool): void {
  const learner = changetype<Learner>(job.learner);
  inParallel(Task.network, changetype<usize>(job), learner.tiles);
  centre(job.residuals, learner.batch, learner.tiles, 1, learner.report);
  if (learner.stepSize != 0) updateNetwork(job, learner, renew);
}

export function iterateCurves(job: CurveJob): void {
  inParallel(Task.curve, changetype<usize>(job), job.curves);
  reportCurves(job, changetype<Learner>(job.learner).report);
}

export function iteratePaper(job: PaperJob, normBlend: f32): void {
  const learner = changetype<Learner>(job.learner);
  job.normBlend = normBlend;
  inParallel(Task.paperPaths, changetype<usize>(job), learner.tiles);
  inParallel(Task.paperForward, changetype<usize>(job), job.steps);
  paperLoss(job, learner, job.steps);
  inParallel(Task.paperBackward, changetype<usize>(job), job.steps);
}
