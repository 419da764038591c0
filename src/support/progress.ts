import { inputError, limitError } from './errors.js';

/** What a long computation is doing. */
export interface Progress {
  readonly stage: string;
  readonly seconds: number;
}

/** Time control for a synchronous computation. */
export interface WatchOptions {
  /** A time as `Date.now()` gives it. Past it the computation throws a `timeout` error. */
  readonly deadline?: number;
  /** Called several times a second. It may throw to abandon the computation. */
  readonly onProgress?: (progress: Progress) => void;
}

interface Watch extends WatchOptions {
  readonly started: number;
  readonly outer: Watch | undefined;
  reported: number;
}

const REPORT_INTERVAL_MS = 200;

// Computations are synchronous, so a dynamic scope spares every loop a parameter.
let current: Watch | undefined;

/** Runs any synchronous work of this library under a deadline and a progress callback. */
export function watched<T>({ deadline, onProgress }: WatchOptions, work: () => T): T {
  if (deadline === undefined && onProgress === undefined) return work();
  if (Number.isNaN(deadline)) throw inputError('bad-option', 'the deadline is not a number');
  const outer = current;
  const started = Date.now();
  current = { deadline, onProgress, started, reported: started, outer };
  try {
    checkpoint('starting');
    return work();
  } finally {
    current = outer;
  }
}

/** Every loop that can run long calls this. It costs one look at the clock. */
export function checkpoint(stage: string): void {
  if (current === undefined) return;
  const now = Date.now();
  for (let watch: Watch | undefined = current; watch; watch = watch.outer) {
    if (watch.deadline !== undefined && now > watch.deadline) {
      throw limitError('timeout', `the time limit ran out while ${stage}`);
    }
    if (now - watch.reported >= REPORT_INTERVAL_MS) {
      watch.reported = now;
      watch.onProgress?.({ stage, seconds: (now - watch.started) / 1000 });
    }
  }
}

/** A checkpoint for loops whose single steps are too cheap to time. */
export function checkpointAt(step: number, stage: string): void {
  if ((step & 63) === 63) checkpoint(stage);
}
