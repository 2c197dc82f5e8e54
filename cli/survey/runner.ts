import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { HostError } from "../../codecs/errors.ts";
import type { Done, Examined, Job, Jobs, Setting, Workers } from "../../viewer/survey/jobs.ts";
import { unexamined, type Examination } from "../../viewer/survey/model.ts";
import { PACK_FILE } from "../bin/packed-modules.ts";
import type { Terminal } from "../terminal.ts";
import { digest } from "./cache.ts";
import type { OutputFolder } from "./output-folder.ts";
import { Pool } from "./pool.ts";
import { removeUnfinished } from "./report-files.ts";

export interface RunOptions {
  readonly threads: number;
  readonly seconds: number;
  /** Uses no earlier result. */
  readonly again: boolean;
  /** The files of the plugins' code. */
  readonly pluginFiles: readonly string[];
  readonly progress?: Terminal["progress"];
}

/** `tooSlowAt` is the limit that the job did not meet, and is worth trying again only with a longer one. */
type Remembered<Result> = { readonly result: Result; readonly wroteReport: boolean } | { readonly tooSlowAt: number };

/** Does jobs on worker threads, unless an earlier run has done just the same. */
export class Runner implements Workers {
  /** How many jobs the cache has answered. */
  reused = 0;
  readonly #pool: Pool;
  /** Any other build, or other plugins, may judge the same file otherwise. */
  readonly #program: string;

  constructor(
    private readonly setting: Setting,
    private readonly folder: OutputFolder,
    private readonly options: RunOptions,
  ) {
    const { threads: size, seconds } = options;
    const { resolve } = createRequire(import.meta.url);
    const bundled = resolve("#survey-worker");
    const code = [join(dirname(bundled), PACK_FILE), ...options.pluginFiles];
    this.#program = code.map((path) => digest(readFileSync(path))).join();
    const script = setting.plugins.length === 0 ? bundled : resolve("#survey-plugin-worker");
    this.#pool = new Pool({ script, workerData: setting, size, seconds });
  }

  async run<Kind extends keyof Jobs>(label: string, jobs: readonly Job<Kind>[]): Promise<Done<Jobs[Kind]["result"]>[]> {
    const progress = this.options.progress?.(label, jobs.length);
    let finished = 0;
    try {
      return await this.#pool.each(jobs, async (job) => {
        const done = await this.#runOne<Jobs[Kind]["result"]>(job as Job);
        progress?.update(++finished);
        return done;
      });
    } finally {
      progress?.stop();
    }
  }

  claimReport(paths: readonly string[]): string {
    return this.folder.claimReport(paths);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #runOne<Result>(job: Job): Promise<Done<Result>> {
    const { setting, folder, options } = this;
    const report = job.kind === "match" ? undefined : job.report;
    const hasReport = (): boolean => report !== undefined && folder.hasReport(report);
    const tooSlow = (seconds: number): Done<Result> => ({
      failure: unexamined("too slow", `it took more than ${seconds} s; --timeout allows more`),
    });
    const key = digest(JSON.stringify([this.#program, setting.root, setting.medium, setting.read, job]));
    const known = options.again ? undefined : folder.cache.get<Remembered<Result>>(key);
    if (
      known !== undefined &&
      ("result" in known ? !known.wroteReport || hasReport() : known.tooSlowAt >= options.seconds)
    ) {
      if (!("result" in known && (known.result as Examined).members?.length)) this.reused++;
      return "result" in known ? known : tooSlow(known.tooSlowAt);
    }

    const outcome = await this.#pool.run<Result>(job);
    if ("fatal" in outcome) throw new HostError(outcome.fatal);
    if ("result" in outcome) {
      const wroteReport =
        job.kind === "join" || (job.kind === "examine" && (outcome.result as Examination).report !== null);
      folder.cache.set(key, { ...outcome, wroteReport });
      return outcome;
    }
    if (report !== undefined) removeUnfinished(setting.output, report);
    if ("failure" in outcome)
      return { failure: unexamined("unreadable", outcome.failure.replaceAll(join(setting.root, "/"), "")) };
    folder.cache.set(key, { tooSlowAt: options.seconds });
    return tooSlow(options.seconds);
  }
}
