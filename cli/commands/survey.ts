import { join } from "node:path";
import { firstFew, plural } from "../../codecs/wording.ts";
import { needsAttention, STATUSES, type Survey } from "../../viewer/survey/model.ts";
import { command, type ExitCode } from "../command.ts";
import { imageFlags, mediumOptions, readOptions } from "../images.ts";
import { DEFAULT_SECONDS, MOST_THREADS, surveyFolder } from "../survey/survey-folder.ts";

function summaryOf({ images, identical, sameContents, sets }: Survey, unchanged: number): string {
  const tallies = STATUSES.flatMap((status) => {
    const count = images.filter((row) => row.status === status).length;
    return count === 0 ? [] : `${count} ${status === "errors" || status === "warnings" ? "with " : ""}${status}`;
  });
  const lossy = images.filter(({ lost }) => lost !== null && lost > 0).length;
  const parts = [
    tallies.join(", "),
    lossy > 0 ? `${lossy} with lost records` : "",
    identical.length > 0 ? `${plural(identical.length, "group")} of identical files` : "",
    sameContents.length > 0 ? `${plural(sameContents.length, "group")} with the same contents` : "",
    sets.length > 0 ? plural(sets.length, "volume set") : "",
    unchanged > 0 ? `${unchanged} unchanged since the last run` : "",
  ];
  return `${plural(images.length, "file")}${images.length > 0 ? ": " : ""}${parts.filter((part) => part !== "").join("; ")}`;
}

const [MOST_REASONS, MOST_PATHS] = [10, 3];

function skippedLines({ skipped, images }: Survey): string[] {
  const lines = skipped.slice(0, MOST_REASONS).map(({ reason, count, paths }) => {
    const named = firstFew(paths, MOST_PATHS, ", ...");
    return `skipped ${plural(count, "file")} (${named}): ${reason}`;
  });
  const others = skipped.slice(MOST_REASONS).reduce((sum, { count }) => sum + count, 0);
  if (others > 0) lines.push(`skipped ${plural(others, "more file")} for other reasons, which survey.csv gives`);
  const deleted = images.reduce((sum, { deletedFiles }) => sum + (deletedFiles ?? 0), 0);
  if (deleted > 0) lines.push(`the catalogue leaves out ${plural(deleted, "deleted file")}; see extract --deleted`);
  return lines;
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
    const request = { ...flags, medium: mediumOptions(flags), progress: terminal.progress };
    const { survey, unchanged } = await surveyFolder(given, request, readOptions(flags, terminal));
    terminal.say(summaryOf(survey, unchanged));
    for (const line of skippedLines(survey)) terminal.say(line);
    terminal.say(`wrote ${join(flags.output, "index.html")}, with survey.csv and survey.json beside it`);
    terminal.say(
      `wrote ${join(flags.output, "catalogue.csv")}, which lists ${plural(survey.catalogue.length, "file")} on the images`,
    );
    return survey.images.some(needsAttention) ? 1 : 0;
  },
});
