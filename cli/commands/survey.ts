import { realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import { settingsFor, type ReadOptions } from "../../formats/api/detect.ts";
import { explaining } from "../../formats/media/host/faults.ts";
import type { MediumOptions } from "../../formats/media/medium.ts";
import { containerNamed } from "../../formats/media/open.ts";
import { systemNamed, systems } from "../../formats/registry.ts";
import { needsAttention, STATUSES, type Survey } from "../../viewer/survey/model.ts";
import { command, type ExitCode } from "../command.ts";
import { imageFlags, mediumOptions, readOptions } from "../images.ts";
import { OutputFolder } from "../survey/output-folder.ts";
import { Runner } from "../survey/runner.ts";
import { surveyOf } from "../survey/survey.ts";
import { walk } from "../survey/walk.ts";

const DEFAULT_SECONDS = 120;
/** More would gain little and take much memory, so they must be asked for. */
const MOST_THREADS = 8;

function realFolder(path: string): string {
  return explaining(`cannot read ${path}`, () => {
    if (!statSync(path).isDirectory())
      throw new UsageError(`${path} is not a folder; for one image, use platter report`);
    return realpathSync.native(path);
  });
}

/** A wrong flag must stop the run, not become the reason in every row. */
function checkOverrides({ container }: MediumOptions, read: ReadOptions): void {
  if (container !== undefined) containerNamed(container);
  for (const system of read.system === undefined ? systems : [systemNamed(read.system)]) settingsFor(system, read);
}

function summaryOf({ images, identical, sets }: Survey, unchanged: number): string {
  const tallies = STATUSES.flatMap((status) => {
    const count = images.filter((row) => row.status === status).length;
    return count === 0 ? [] : `${count} ${status === "errors" || status === "warnings" ? "with " : ""}${status}`;
  });
  const lossy = images.filter(({ lost }) => lost !== null && lost > 0).length;
  const parts = [
    tallies.join(", "),
    lossy > 0 ? `${lossy} with lost records` : "",
    identical.length > 0 ? `${plural(identical.length, "group")} of identical files` : "",
    sets.length > 0 ? plural(sets.length, "volume set") : "",
    unchanged > 0 ? `${unchanged} unchanged since the last run` : "",
  ];
  return `${plural(images.length, "file")}${images.length > 0 ? ": " : ""}${parts.filter((part) => part !== "").join("; ")}`;
}

export default command({
  operands: "DIR",
  flags: {
    output: {
      type: "string",
      alias: "o",
      required: true,
      describe: "The folder for the index, the tables and the reports",
    },
    force: { type: "boolean", describe: "Replace files there that no survey wrote" },
    again: { type: "boolean", describe: "Examine every file, even one that has not changed" },
    jobs: {
      type: "integer",
      alias: "j",
      minimum: 1,
      describe: `Worker threads; one for each core by default, up to ${MOST_THREADS}`,
    },
    timeout: { type: "integer", minimum: 1, describe: `Seconds allowed for one file; ${DEFAULT_SECONDS} by default` },
    ...imageFlags,
  },
  examples: [["survey shelf -o overview", "Examine every file under the folder shelf; then open overview/index.html"]],
  async run([given], flags, terminal): Promise<ExitCode> {
    const [root, medium, read] = [realFolder(given), mediumOptions(flags), readOptions(flags, terminal)];
    if (medium.member !== undefined)
      throw new UsageError("a survey visits every member of an archive; leave out --member");
    checkOverrides(medium, read);
    const folder = new OutputFolder(flags.output, root, flags.force);
    const found = walk(root, (path) => folder.holds(path));
    const {
      jobs: threads = Math.min(availableParallelism(), MOST_THREADS),
      timeout: seconds = DEFAULT_SECONDS,
      again,
    } = flags;
    const runner = new Runner(
      { root, output: folder.path, medium, read },
      folder,
      { threads, seconds, again },
      terminal,
    );
    const { survey, unchanged } = await surveyOf(basename(root) || root, found, runner, folder).finally(() =>
      runner.close(),
    );
    folder.finish(
      survey,
      found.map(({ path }) => join(root, path)),
    );
    terminal.say(summaryOf(survey, unchanged));
    terminal.say(`wrote ${join(flags.output, "index.html")}, with survey.csv and survey.json beside it`);
    return survey.images.some(needsAttention) ? 1 : 0;
  },
});
