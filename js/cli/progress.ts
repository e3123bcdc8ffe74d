/** A line on the terminal for work that has passed a second. A thread writes it, since the module never yields. */
import { writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";

/** Places in the memory that the two threads share. */
const [STATE, PERCENT] = [0, 1];
const [UNSEEN, WRITING, SEEN, ENDED] = [0, 1, 2, 3];
const CLEAR = "\r\x1b[K";

interface ProgressState {
  shared: Int32Array;
  words: string;
  start: number;
}

export interface Progress {
  /** Takes the share that is done. */
  tell(share: number): void;
  /** Wipes the line. Call it before printing. */
  end(): void;
}

function showProgress(words: string): Progress {
  const shared = new Int32Array(new SharedArrayBuffer(8));
  shared.set([process.stderr.isTTY ? UNSEEN : ENDED, -1]);
  if (process.stderr.isTTY)
    new Worker(new URL(import.meta.url), {
      workerData: { shared, words, start: Date.now() } satisfies ProgressState,
    }).unref();
  return {
    tell: (share) => void Atomics.store(shared, PERCENT, Math.round(100 * share)),
    end: () => {
      for (let state = Atomics.load(shared, STATE); state !== ENDED; state = Atomics.load(shared, STATE)) {
        const taken = state !== WRITING && Atomics.compareExchange(shared, STATE, state, ENDED) === state;
        if (taken && state === SEEN) writeSync(2, CLEAR);
      }
    },
  };
}

/** Runs work that prints nothing until it has called `end`. */
export async function withProgress<T>(words: string, work: (progress: Progress) => T | Promise<T>): Promise<T> {
  const progress = showProgress(words);
  try {
    return await work(progress);
  } finally {
    progress.end();
  }
}

function tick({ shared, words, start }: ProgressState): void {
  for (let state = UNSEEN; ; state = SEEN) {
    Atomics.wait(shared, STATE, state, Math.max(200, start + 1000 - Date.now()));
    if (Atomics.compareExchange(shared, STATE, state, WRITING) !== state) return;
    const [percent, seconds] = [Atomics.load(shared, PERCENT), Math.floor((Date.now() - start) / 1000)];
    try {
      writeSync(2, `${CLEAR}${words}: ${percent < 0 ? "" : `${percent}%, `}${seconds} s (Ctrl+C cancels)`);
    } finally {
      Atomics.store(shared, STATE, SEEN);
    }
  }
}

if (!isMainThread && workerData?.shared) tick(workerData);
