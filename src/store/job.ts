/** How long a job may keep the event loop to itself. */
const SLICE_MS = 20;

export interface Progress {
  done: number;
  total: number;
  /** What is counted, in the plural. */
  things: string;
}

export class Cancelled extends Error {
  override readonly name = 'Cancelled';

  constructor(why = 'Cancelled.') {
    super(`${why} Nothing was changed.`);
  }
}

/** A cancellable unit of running work: how far it has got, and a way to stop it. */
export class Job {
  /** False for as long as the job waits for another transaction to end. */
  hasStarted = false;
  progress: Progress | undefined;
  private isCancelled = false;
  private onCancel: (() => void) | undefined;
  private sliceEnds = performance.now() + SLICE_MS;

  /** Starts a stage of the job. The caller adds to `done` as it goes. */
  startStage(total: number, things: string): Progress {
    return (this.progress = { done: 0, total, things });
  }

  cancel(): void {
    this.isCancelled = true;
    this.onCancel?.();
  }

  stopIfCancelled(): void {
    if (this.isCancelled) throw new Cancelled();
  }

  /** Fails at once if the job is cancelled while it waits for its turn. When the turn comes, the job does nothing. */
  unlessCancelledEarly<T>(outcome: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onCancel = () => {
        if (!this.hasStarted) reject(new Cancelled());
      };
      outcome.then(resolve, reject);
    });
  }

  get shouldYield(): boolean {
    return performance.now() > this.sliceEnds;
  }

  startSlice(): void {
    this.sliceEnds = performance.now() + SLICE_MS;
  }
}
