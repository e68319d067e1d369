/**
 * Shares tasks among threads. Each task writes only its own memory, so who takes it changes no bit.
 * The calling thread takes tasks too, so it never waits for a helper that has not started.
 */
import { curveTask } from './curves';
import { follow, keepWaiting } from './env';
import { CurveJob, NetworkJob, PaperJob } from './jobs';
import { networkTask } from './network-stage';
import { paperBackwardTask, paperForwardTask } from './paper-bsde';

export const enum Task {
  network,
  curve,
  paperPaths,
  paperForward,
  paperBackward,
}

/** Addresses in the first 256 bytes, which the host leaves free. The counters have a cache line each. */
const FAULT: usize = 8;
/** An i64, with the shift in its upper half, so that a helper can claim no task of a later shift. */
const UNCLAIMED: usize = 64;
const UNFINISHED: usize = 128;
const KIND: usize = 192;
const JOB: usize = 196;
const COUNT: usize = 200;

/** A wait is usually shorter than waking a sleeping thread, so a thread first looks this often. */
const SPINS = 100_000;
/** No thread sleeps longer than this at a time: a tenth of a second, in nanoseconds. */
const NAP: i64 = 100_000_000;

function perform(kind: Task, job: usize, index: i32): void {
  if (kind == Task.network) networkTask(changetype<NetworkJob>(job), index);
  else if (kind == Task.curve) curveTask(changetype<CurveJob>(job), index);
  else if (kind == Task.paperPaths) follow(0, changetype<PaperJob>(job).simulate, index, 0);
  else if (kind == Task.paperForward) paperForwardTask(changetype<PaperJob>(job), index);
  else paperBackwardTask(changetype<PaperJob>(job), index);
}

/** What `UNCLAIMED` holds when a shift has no task left. */
function drained(shift: i32): i64 {
  return i64(shift) << 32;
}

function currentShift(): i32 {
  return i32(atomic.load<i64>(UNCLAIMED) >> 32);
}

/** The job is read only after a task is claimed: until that task is finished, no other can be posted. */
function takeTasks(shift: i32): void {
  for (;;) {
    const seen = atomic.load<i64>(UNCLAIMED);
    const left = i32(seen);
    if (left == 0 || i32(seen >> 32) != shift) return;
    if (atomic.cmpxchg<i64>(UNCLAIMED, seen, seen - 1) != seen) continue;
    perform(load<i32>(KIND), load<usize>(JOB), load<i32>(COUNT) - left);
    if (atomic.sub<i32>(UNFINISHED, 1) == 1) atomic.notify(UNFINISHED, 1);
  }
}

/** Whether the counter stayed as it was for a whole nap. */
function stays<T>(counter: usize, seen: T): bool {
  for (let spin = 0; spin < SPINS; spin++) if (atomic.load<T>(counter) != seen) return false;
  return atomic.wait<T>(counter, seen, NAP) == AtomicWaitResult.TIMED_OUT;
}

/** It traps if a helper has reported a fault, or if the host gives up on a silent one. */
export function inParallel(kind: Task, job: usize, count: i32): void {
  if (!ASC_FEATURE_THREADS) {
    for (let index = 0; index < count; index++) perform(kind, job, index);
  } else {
    const shift = currentShift();
    store<i32>(KIND, kind);
    store<usize>(JOB, job);
    store<i32>(COUNT, count);
    atomic.store<i32>(UNFINISHED, count);
    atomic.store<i64>(UNCLAIMED, drained(shift) + count);
    atomic.notify(UNCLAIMED, count - 1);
    takeTasks(shift);
    for (let left = atomic.load<i32>(UNFINISHED); left > 0; left = atomic.load<i32>(UNFINISHED)) {
      if (stays<i32>(UNFINISHED, left) && (atomic.load<i32>(FAULT) || !keepWaiting())) unreachable();
    }
  }
}

/** A helper's work. It returns after a nap without a task, or at the end of the shift: then with false. */
export function help(shift: i32): bool {
  if (ASC_FEATURE_THREADS) {
    while (currentShift() == shift) {
      takeTasks(shift);
      if (stays<i64>(UNCLAIMED, drained(shift))) return true;
    }
  }
  return false;
}

export function reportFault(): void {
  if (ASC_FEATURE_THREADS) atomic.store<i32>(FAULT, 1);
}

/** Sends the helpers back to wait for an assignment, and returns the new shift. */
export function changeShift(): i32 {
  if (ASC_FEATURE_THREADS) {
    atomic.store<i64>(UNCLAIMED, drained(currentShift() + 1));
    atomic.notify(UNCLAIMED, -1);
    return currentShift();
  }
  return 0;
}

/** After a trap, a helper may still be writing. */
export function hasUnfinishedTasks(): bool {
  return load<i32>(UNFINISHED) != 0;
}
