import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Reply } from "../../viewer/survey/jobs.ts";

/** A job that needs more than this fails, and the run goes on. The young generation is kept small for the run's sake. */
const MEMORY = { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 24 };

export type JobResult<Result> = Reply<Result> | { readonly isTooSlow: true };

export interface PoolOptions {
  readonly script: string;
  readonly workerData: unknown;
  readonly size: number;
  /** For each job. */
  readonly seconds: number;
}

/** Runs jobs on worker threads, which start as they are needed. One that is too slow, or dies, is replaced. */
export class Pool {
  readonly #all = new Set<Worker>();
  readonly #idle: Worker[] = [];

  constructor(private readonly options: PoolOptions) {}

  /** Does `work` for each item, with no more under way than there are threads. After a throw, no more are begun. */
  async each<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>): Promise<Result[]> {
    const results = new Array<Result>(items.length);
    let next = 0;
    const lane = async (): Promise<void> => {
      try {
        for (let position; (position = next++) < items.length;) results[position] = await work(items[position]);
      } finally {
        next = items.length;
      }
    };
    const lanes = await Promise.allSettled(Array.from({ length: Math.min(this.options.size, items.length) }, lane));
    for (const ended of lanes) if (ended.status === "rejected") throw ended.reason;
    return results;
  }

  /** Call it from within `each`. */
  async run<Result>(job: unknown): Promise<JobResult<Result>> {
    const worker = this.#idle.pop() ?? (await this.#start());
    const timeUp = new AbortController();
    // A timer's delay must fit 31 bits.
    const timer = setTimeout(() => timeUp.abort(), Math.min(this.options.seconds * 1000, 2 ** 31 - 1));
    try {
      worker.postMessage(job);
      const [reply] = (await once(worker, "message", { signal: timeUp.signal })) as [Reply<Result>];
      this.#idle.push(worker);
      return reply;
    } catch (error) {
      const isTooSlow = timeUp.signal.aborted;
      this.#all.delete(worker);
      await worker.terminate();
      return isTooSlow
        ? { isTooSlow }
        : { failure: `examining it failed: ${error instanceof Error ? error.message : String(error)}` };
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((worker) => worker.terminate()));
  }

  async #start(): Promise<Worker> {
    const { script, workerData } = this.options;
    const worker = new Worker(script, { workerData, resourceLimits: MEMORY });
    this.#all.add(worker);
    // `run` hears of the errors that matter; one that comes while the worker is being ended must not end the process.
    worker.on("error", () => undefined);
    await once(worker, "message");
    return worker;
  }
}
