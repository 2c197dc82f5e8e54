import { join } from "node:path";
import { UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import { dateOf } from "../../formats/access/file-date.ts";
import { FileNames } from "../../formats/access/host-names.ts";
import type { RecordRun } from "../../formats/access/records.ts";
import { statesFormat } from "../../formats/access/stated-format.ts";
import { CHOOSE_ONE, formatWarning, openPlainFile, sourcesOf } from "../../formats/api/extract/open.ts";
import { sayAccount } from "../../formats/api/extract/report.ts";
import type { RecordSource } from "../../formats/api/sources.ts";
import { openVolumes, salvageVolumes } from "../../formats/api/volumes.ts";
import { ENDINGS, formatByEnding, RECORD_FORMATS, type RecordFormat } from "../../formats/records/formats.ts";
import type { RecordLayout } from "../../formats/records/layout/record-layout.ts";
import { InvalidFields } from "../../formats/records/output/invalid-fields.ts";
import { watchingLineEnds } from "../../formats/records/output/line-ends.ts";
import type { RowOptions } from "../../formats/records/output/rows.ts";
import { hasDoubt, Watch } from "../../formats/records/output/watch.ts";
import { piecesOf } from "../../formats/records/output/write-records.ts";
import { selectRuns } from "../../formats/records/selection/select.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { worst } from "../each-image.ts";
import { sayIdle, sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, readOptions, recordFormatFlags, statedOptions } from "../images.ts";
import { forceFlag, isStdout, makeFolder, writeBinary, writeFiles, writeOutput } from "../output.ts";
import { delimiterOf, fieldCharset, readLayout, rowFlags } from "../row-flags.ts";

const flags = {
  file: { type: "string", describe: "The file to extract; a plain file of records needs none" },
  tapeFile: { type: "integer", minimum: 1, describe: "The blocks of this tape file, counted from 1, as they are" },
  all: { type: "boolean", describe: "Every file, into the folder -o" },
  format: {
    type: "string",
    choices: RECORD_FORMATS,
    describe: "By default raw; text on a terminal, csv with a layout, or as -o ends in .csv, .jsonl or .rdw",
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
  ...recordFormatFlags,
  ...imageFlags,
} as const;

type Given = FlagValues<typeof flags>;
type OnInvalid = RowOptions["onInvalid"];

function formatOf({ format, layout, output, all }: Given, isShown: boolean): RecordFormat {
  if (format !== undefined) return format;
  const byEnding = all ? undefined : formatByEnding(output ?? "");
  if (byEnding === "csv" || byEnding === "jsonl" || byEnding === "rdw") return byEnding;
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
    ["extract samples/staff.vb --record-format VB --format text", "A plain file of records, as a transfer leaves it"],
    ["extract samples/bank.img --all -o files", "Every file"],
  ],
  run(paths, given, terminal): ExitCode {
    const { file, tapeFile, salvage, output, decimal, dateOrder, numbered } = given;
    // The names that salvage makes up cannot be known beforehand.
    const all = given.all || (salvage && file === undefined && tapeFile === undefined);
    const chosen = [all, file !== undefined, tapeFile !== undefined].filter(Boolean).length;
    const stated = statedOptions(given);
    const isPlain = chosen === 0 && (statesFormat(stated) || given.layout !== undefined);
    if (chosen !== 1 && !isPlain) throw new UsageError(CHOOSE_ONE);
    if (all && output === undefined) throw new UsageError("extracting every file needs -o FOLDER");
    const layoutFile = given.layout === undefined ? undefined : readLayout(given.layout, terminal);
    const options = { ...readOptions(given, terminal), ...stated, layoutLength: layoutFile?.statedLength };
    // The user's word that these are records counts for more than traces of a container.
    const media = openMedia(paths, given, terminal, isPlain ? { isVolume: () => true } : {});
    const volumes = isPlain
      ? openPlainFile(media, options, layoutFile)
      : (salvage ? salvageVolumes : openVolumes)(media, options);
    const warn = (message: string): void => terminal.say(`warning: ${message}`);
    sayIdleImageFlags(given, media, [volumes.system], terminal);
    const sources = sourcesOf(volumes, { ...given, all }, warn);
    const isShown = isStdout(given) && terminal.isInteractive;
    const format = formatOf(given, isShown);
    const delimiter = outputDelimiter(given);
    if (format !== "csv") sayIdle(given, ["delimiter"], `the output is ${format}`, terminal);
    const progress = isShown
      ? undefined
      : terminal.progress(
          "Extracting",
          sources.reduce((size, { bytes }) => size + bytes, 0),
        );
    const watch = new Watch(progress);
    const invalid = new InvalidFields();

    const layoutOf = ({ charset, file: entry }: RecordSource): RecordLayout | undefined =>
      layoutFile?.fit({ system: volumes.owner, charset, recordLength: entry?.recordLength || undefined });

    function selected(source: RecordSource, onInvalid: OnInvalid = () => undefined): Iterable<RecordRun> {
      const charset = fieldCharset(source.charset);
      return selectRuns(source, given, { layout: layoutOf(source), charset, decimal, dateOrder, onInvalid });
    }

    function extracted(source: RecordSource): Iterable<Uint8Array> {
      const { name, charset } = source;
      const layout = layoutOf(source);
      const warning = formatWarning(source, options, layout?.recordLength);
      if (warning !== undefined) warn(warning);
      const onInvalid: OnInvalid = (number, column, cell) => invalid.note(name, number, column, cell);
      const hasDoubts = (): boolean => hasDoubt(selected(source));
      const runs = watch.over(name, selected(source, onInvalid));
      const checked = format === "text" && !isShown ? watchingLineEnds(name, runs, charset, warn) : runs;
      return piecesOf(checked, format, layout, {
        charset,
        delimiter,
        decimal,
        numbered,
        isShown,
        hasDoubts,
        onInvalid,
      });
    }

    if (all && output !== undefined) {
      const names = new FileNames();
      const files = sources.map((source) => ({
        path: join(output, names.claim(source.name, ENDINGS[format][0])),
        chunks: extracted(source),
        modified: source.file && dateOf(source.file),
      }));
      makeFolder(output);
      writeFiles(files, given.force);
      terminal.say(`wrote ${plural(files.length, "file")} to ${output}`);
      const { length: deleted } = volumes.deletedFiles;
      if (deleted > 0 && !given.deleted)
        terminal.say(`note: that leaves out ${plural(deleted, "deleted file")}; see --deleted`);
    } else (format === "raw" || format === "rdw" ? writeBinary : writeOutput)(extracted(sources[0]), given, terminal);
    // The exit code speaks of all the records, even if nobody is left to read them.
    if (terminal.isClosed && watch.warnings.length === 0)
      for (const run of watch.over(sources[0].name, selected(sources[0]))) void run;
    progress?.stop();
    for (const warning of [...invalid.warnings, ...watch.warnings]) warn(warning);
    return worst(sayAccount(volumes, sources, all, terminal), watch.warnings.length > 0 && !salvage ? 1 : 0);
  },
});
