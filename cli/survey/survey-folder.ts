import { realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { UsageError } from "../../codecs/errors.ts";
import { readOptions, settingsFor, type ReadOptions } from "../../formats/api/detect.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import { pathArgument } from "../../formats/media/host/paths.ts";
import type { MediumOptions } from "../../formats/media/medium.ts";
import { containerNamed, MEDIUM_OPTIONS } from "../../formats/media/open.ts";
import {
  aNumber,
  anything,
  aString,
  listOf,
  objectOf,
  optionsArgument,
  type Shape,
} from "../../formats/media/options.ts";
import { systemNamed, systems } from "../../formats/registry.ts";
import type { Survey } from "../../viewer/survey/model.ts";
import { surveyOf } from "../../viewer/survey/survey.ts";
import { releaseSignals } from "../signals.ts";
import type { Terminal } from "../terminal.ts";
import { OutputFolder } from "./output-folder.ts";
import { Runner } from "./runner.ts";
import { walk } from "./walk.ts";

export const DEFAULT_SECONDS = 120;
/** More would gain little and take much memory, so they must be asked for. */
export const MOST_THREADS = 8;

function realFolder(path: string): string {
  return explaining(`cannot read ${path}`, () => {
    if (!statSync(path).isDirectory())
      throw new UsageError(`${path} is not a folder; for one image, use platter report`);
    return realpathSync.native(path);
  });
}

/** A wrong flag must stop the run, not become the reason in every row. */
function checkOverrides({ container, member }: MediumOptions, read: ReadOptions): void {
  if (member !== undefined) throw new UsageError("a survey visits every member of an archive; leave out --member");
  if (container !== undefined) containerNamed(container);
  for (const system of read.system === undefined ? systems : [systemNamed(read.system)]) settingsFor(system, read);
}

export interface SurveyRequest {
  /** The folder for the index, the tables and the reports. */
  readonly output: string;
  /** Replaces files there that no survey wrote. */
  readonly force?: boolean;
  /** Examines every file, even one that has not changed. */
  readonly again?: boolean;
  /** Worker threads. */
  readonly jobs?: number;
  /** Seconds allowed for one file. */
  readonly timeout?: number;
  /** How to open each image. */
  readonly medium?: Omit<MediumOptions, "isVolume">;
  /** Modules, named as for `--plugin`. The threads do not know what `usePlugin` was given. */
  readonly plugin?: readonly string[];
  /** @internal */
  readonly progress?: Terminal["progress"];
}

/** `onProgress` belongs to other calls, and is no slip for the internal `progress`. */
const REQUEST: Shape<SurveyRequest & { onProgress: unknown }> = {
  output: pathArgument,
  force: anything,
  again: anything,
  jobs: aNumber,
  timeout: aNumber,
  medium: objectOf(MEDIUM_OPTIONS),
  plugin: listOf(aString),
  progress: anything,
  onProgress: anything,
};

export interface SurveyResult {
  readonly survey: Survey;
  /** How many files needed no new look. */
  readonly unchanged: number;
}

/** Identifies and validates every file under a folder, and writes an index of them. It is `platter survey`. */
export async function surveyFolder(
  path: string,
  request: SurveyRequest,
  read: ReadOptions = {},
): Promise<SurveyResult> {
  path = pathArgument("the path of surveyFolder", path);
  request = optionsArgument("surveyFolder", request, REQUEST, "output");
  read = readOptions("surveyFolder", read);
  const { medium = {}, force = false, again = false, timeout: seconds = DEFAULT_SECONDS, progress } = request;
  const threads = request.jobs ?? Math.min(availableParallelism(), MOST_THREADS);
  const root = realFolder(path);
  const { plugin: plugins = [] } = request;
  const pluginFiles = plugins.length === 0 ? [] : await (await import("../plugins/load.ts")).loadPlugins(plugins);
  checkOverrides(medium, read);
  const folder = new OutputFolder(request.output, root, force);
  const found = walk(root, (real) => folder.holds(real));
  const setting = { root, output: folder.path, medium, read, plugins };
  const runner = new Runner(setting, folder, { threads, seconds, again, pluginFiles, progress });
  try {
    const result = await surveyOf(basename(root) || root, found, runner).finally(() => runner.close());
    const inputs = found.map((file) => join(root, file.path));
    folder.finish(result.survey, inputs);
    return result;
  } finally {
    await releaseSignals();
  }
}
