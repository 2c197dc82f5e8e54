import { jsonText } from "../../codecs/json.ts";
import { plural } from "../../codecs/wording.ts";
import { SECTORS } from "../../formats/api/contents.ts";
import { diff, type FileDifference } from "../../formats/api/diff/diff.ts";
import type { FieldDifference, RecordDifference, ShownRecord } from "../../formats/api/diff/records.ts";
import { command, type ExitCode } from "../command.ts";
import { copybookFlags } from "../copybook-flags.ts";
import { excerpt } from "../excerpt.ts";
import { reopened, sayIdleFlagsFor, sayIdleFormat } from "../idle-flags.ts";
import { imageFlags, openMedia, recordFormatFlags, recordOptions } from "../images.ts";
import { sayReading, sayRemarks } from "../messages.ts";
import { jsonFlag, linesText, printJson } from "../output.ts";
import { readLayout, rowFlags } from "../row-flags.ts";

const MOST_BYTES = 16;

function fieldLine({ name, before, after }: FieldDifference): string {
  const [was, is] = [before, after].map((cell) => (cell === undefined ? "absent" : jsonText(cell)));
  return `${name}: ${was} -> ${is}`;
}

function firstDifference(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return at;
}

/** Both texts where they part, and the bytes too if the texts do not show it. */
function changeLines(before: ShownRecord, after: ShownRecord): string[] {
  const at = firstDifference(before.text, after.text);
  const [was, is] = [before, after].map(({ text }) => excerpt(text, at));
  const byte = Math.floor(firstDifference(before.hex, after.hex) / 2);
  const [from, to] = [before, after].map(({ hex }) => hex.slice(2 * byte, 2 * (byte + MOST_BYTES)) || "the end");
  const isPlain = was !== is && [before, after].every(({ text }) => excerpt(text[at] ?? "", 0) === (text[at] ?? ""));
  return [...(was === is ? [] : [`- ${was}`, `+ ${is}`]), ...(isPlain ? [] : [`from byte ${byte}: ${from} -> ${to}`])];
}

function detailLines({ change, before, after, fields = [] }: RecordDifference): string[] {
  if (change === "moved") return [];
  if (fields.length > 0) return fields.map(fieldLine);
  if (before !== undefined && after !== undefined) return changeLines(before, after);
  return [`${before === undefined ? "+" : "-"} ${excerpt((before ?? after)?.text ?? "", 0)}`];
}

function recordLines(record: RecordDifference, unit: string): string[] {
  const { change, key, before, after } = record;
  const numbers = [...new Set([before?.number, after?.number])].filter((number) => number !== undefined);
  const heading = `  ${change} ${unit} ${numbers.join(", now ")}${key === undefined ? "" : `, key ${key.trimEnd()}`}`;
  return [heading, ...detailLines(record).map((line) => `    ${line}`)];
}

function fileLines({ name, change, counts, records }: FileDifference): string[] {
  const unit = name === SECTORS ? "sector" : "record";
  if (change !== "changed") return [`${change} ${name}: ${plural(counts[change], unit)}`];
  const tallies = Object.entries(counts).flatMap(([kind, count]) =>
    count > 0 ? `${plural(count, unit)} ${kind}` : [],
  );
  const unlisted = Object.values(counts).reduce((sum, count) => sum + count) - records.length;
  return [
    `changed ${name}: ${tallies.join(", ")}`,
    ...records.flatMap((record) => recordLines(record, unit)),
    ...(unlisted > 0 ? [`  and ${unlisted} more; --limit sets how many are shown`] : []),
  ];
}

export default command({
  operands: "A B",
  flags: {
    file: { type: "string", describe: "Compare only this file" },
    key: { type: "string", describe: "Match its records by this key, spelt as for import, and not by its prime key" },
    layout: rowFlags.layout,
    limit: { type: "integer", describe: "How many records of each file are shown; 100 by default" },
    json: jsonFlag,
    ...copybookFlags,
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [["diff samples/bank.img samples/bank.imd", "Exits with 0 if the contents are the same, and 1 if not"]],
  run(paths, flags, terminal): ExitCode {
    const options = recordOptions(flags, terminal);
    const { file, key, limit } = flags;
    const request = { file, key, limit, ...readLayout(flags.layout, terminal, flags) };
    const media = openMedia(paths, flags, terminal);
    const found = diff(media[0], media[1], request, options);
    if (flags.json) printJson(found, terminal);
    else terminal.write(linesText(found.files.flatMap(fileLines)));
    sayIdleFlagsFor(flags, media, options, terminal);
    sayIdleFormat(reopened(media, options), options, terminal);
    sayReading(found, terminal);
    sayRemarks(found, terminal);
    if (found.isSame) terminal.say(found.hasErrors ? "what can be read is the same" : "the contents are the same");
    return found.isSame && !found.hasErrors ? 0 : 1;
  },
});
