import { join } from "node:path";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import type { Column } from "../../formats/access/rows/columns.ts";
import type { InvalidCell } from "../../formats/access/rows/row.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../../formats/api/volumes.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { worst } from "../each-image.ts";
import { InvalidFields } from "../extract/invalid-fields.ts";
import { piecesOf } from "../extract/pieces.ts";
import { selectRuns } from "../extract/select.ts";
import { allSources, fileSource, tapeFileSource, type RecordSource } from "../extract/sources.ts";
import { Watch } from "../extract/watch.ts";
import { FileNames } from "../file-names.ts";
import { imageFlags, openMedia, readOptions } from "../images.ts";
import { ENDINGS, formatByEnding, RECORD_FORMATS, type RecordFormat } from "../input/formats.ts";
import { delimiterOf, fieldCharset, readLayout, rowFlags } from "../input/row-flags.ts";
import { sayReading } from "../messages.ts";
import { forceFlag, isStdout, makeFolder, writeBinary, writeFiles, writeOutput } from "../output.ts";
import { whyUnknown } from "../unknown-image.ts";

const flags = {
  file: { type: "string", describe: "The file to extract" },
  tapeFile: { type: "integer", minimum: 1, describe: "The blocks of this tape file, counted from 1, as they are" },
  all: { type: "boolean", describe: "Every file, into the folder -o" },
  format: {
    type: "string",
    choices: RECORD_FORMATS,
    describe: "By default raw; text on a terminal, csv with a layout, or as -o ends in .csv or .jsonl",
  },
  ...rowFlags,
  numbered: { type: "boolean", describe: "With a layout, also give each record's number" },
  index: { type: "integer", minimum: 1, describe: "In the order of this index, counted from 1" },
  deleted: { type: "boolean", describe: "Only the discarded records" },
  where: { type: "strings", describe: "Only records with FIELD=VALUE; also !=, <, <=, >, >=" },
  fromKey: { type: "string", describe: "From this key on, in the order of --index (1 by default)" },
  toKey: { type: "string", describe: "Up to and including this key" },
  key: { type: "string", describe: "The fields or AT:LENGTH that the range applies to, if not an index's key" },
  scan: { type: "boolean", describe: "Select by reading the whole file, and trust no index" },
  salvage: { type: "boolean", describe: "Find files and records without trusting the label or directory" },
  output: { type: "string", alias: "o", describe: "Write to this file, not to stdout; with --all, a folder" },
  force: forceFlag,
  ...imageFlags,
} as const;

type Given = FlagValues<typeof flags>;

function sourcesOf(volumes: Volumes, { file, tapeFile, deleted }: Given, options: ReadOptions): RecordSource[] {
  const reasons = whyUnknown(volumes, options);
  if (reasons !== undefined) throw new InputError([...reasons, "If its label is lost, try --salvage."].join("\n"));
  if (tapeFile !== undefined) return [tapeFileSource(volumes, tapeFile)];
  if (file === undefined) return allSources(volumes, deleted);
  if (volumes.system === null)
    throw new UsageError(
      `${volumes.media[0].name} holds no known system, so its files have no names; try --tape-file or --salvage`,
    );
  return [fileSource(volumes, volumes.file(file, { deleted }))];
}

function formatOf({ format, layout, output, all }: Given, isShown: boolean): RecordFormat {
  if (format !== undefined) return format;
  const byEnding = all ? undefined : formatByEnding(output ?? "");
  if (byEnding === "csv" || byEnding === "jsonl") return byEnding;
  return layout !== undefined ? "csv" : isShown ? "text" : "raw";
}

function outputDelimiter({ delimiter, decimal, output }: Given): string {
  return delimiterOf(delimiter) ?? (/\.tsv$/i.test(output ?? "") ? "\t" : decimal === "comma" ? ";" : ",");
}

export default command({
  operands: "IMAGE...",
  flags,
  examples: [
    [
      "extract samples/bank.img --file ACCOUNTS --index 2 --format jsonl",
      "A file's records in the order of its second index",
    ],
    [
      "extract samples/bank.img --file ACCOUNTS --layout samples/accounts.layout.json --where kind=S -o savings.csv",
      "Some records, for a spreadsheet",
    ],
    ["extract samples/bank.img --all -o files", "Every file"],
  ],
  run(paths, given, terminal): ExitCode {
    const { file, tapeFile, salvage, output, decimal, dateOrder, numbered } = given;
    // The names that salvage makes up cannot be known beforehand.
    const all = given.all || (salvage && file === undefined && tapeFile === undefined);
    if ([all, file !== undefined, tapeFile !== undefined].filter(Boolean).length !== 1) {
      throw new UsageError("give one of --file NAME, --tape-file N and --all; platter ls shows what there is");
    }
    if (all && output === undefined) throw new UsageError("extracting every file needs -o FOLDER");
    const options = readOptions(given, terminal);
    const volumes = (salvage ? salvageVolumes : openVolumes)(openMedia(paths, given, terminal), options);
    const sources = sourcesOf(volumes, given, options);
    const isShown = isStdout(given) && terminal.isInteractive;
    const format = formatOf(given, isShown);
    const delimiter = outputDelimiter(given);
    const fitLayout = given.layout === undefined ? undefined : readLayout(given.layout, terminal);
    const progress = isShown
      ? undefined
      : terminal.progress(
          "Extracting",
          sources.reduce((size, { bytes }) => size + bytes, 0),
        );
    const watch = new Watch(progress);
    const invalid = new InvalidFields();

    function extracted(source: RecordSource): Iterable<Uint8Array> {
      const { name, charset, file: entry } = source;
      const layout = fitLayout?.({ system: volumes.owner, charset, recordLength: entry?.recordLength || undefined });
      const onInvalid = (number: number, column: Column, cell: InvalidCell): void =>
        invalid.note(name, number, column, cell);
      const runs = selectRuns(source, given, { layout, charset: fieldCharset(charset), decimal, dateOrder, onInvalid });
      return piecesOf(watch.over(name, runs), format, layout, {
        charset,
        delimiter,
        decimal,
        numbered,
        isShown,
        onInvalid,
      });
    }

    if (all && output !== undefined) {
      const names = new FileNames();
      const files = sources.map((source) => ({
        path: join(output, names.claim(source.name, ENDINGS[format][0])),
        chunks: extracted(source),
      }));
      makeFolder(output);
      writeFiles(files, given.force, paths);
      terminal.say(`wrote ${plural(files.length, "file")} to ${output}`);
    } else (format === "raw" ? writeBinary : writeOutput)(extracted(sources[0]), given, terminal, paths);
    progress?.stop();
    for (const warning of [...invalid.warnings, ...watch.warnings]) terminal.say(`warning: ${warning}`);
    return worst(sayReading(volumes, terminal), watch.warnings.length > 0 && !salvage ? 1 : 0);
  },
});
