import { join } from "node:path";
import { UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import { extract, type Extraction, type ExtractRequest } from "../../formats/api/extract/extraction.ts";
import { wantsAll, wantsPlainFile } from "../../formats/api/extract/open.ts";
import type { ExtractReport } from "../../formats/api/extract/report.ts";
import { keepWith } from "../../formats/api/keep/keeping.ts";
import { MANIFEST_FILES } from "../../formats/api/keep/manifest.ts";
import { DATA_FORMATS, formatByEnding, type DataFormat } from "../../formats/records/formats.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { copybookFlags } from "../copybook-flags.ts";
import { nodeHasher } from "../hasher.ts";
import { sayIdle, sayIdleImageFlags, sayIdleLength } from "../idle-flags.ts";
import { imageFlags, recordFormatFlags, recordOptions } from "../images.ts";
import { openWithOriginals, writeKept } from "../kept-folder.ts";
import { findingLine, sayProvisional, sayRemarks } from "../messages.ts";
import { forceFlag, isStdout, makeFolder, writeFiles, writeRecordOutput } from "../output.ts";
import { AUTO, LAYOUT_MEANING, readLayout, rowFlags } from "../row-flags.ts";
import type { Terminal } from "../terminal.ts";
import { version } from "../version.ts";

const flags = {
  file: { type: "string", describe: "The file to extract; a plain file of records needs none" },
  tapeFile: { type: "integer", minimum: 1, describe: "The blocks of this tape file, counted from 1, as they are" },
  all: { type: "boolean", describe: "Every file, into the folder -o" },
  manifest: { type: "boolean", describe: "Also list the files in the folder -o, with hashes, dates and any loss" },
  bag: { type: "boolean", describe: "Make the folder -o a BagIt bag, with the manifest in it" },
  format: {
    type: "string",
    choices: DATA_FORMATS,
    describe: "By default raw; text on a terminal, csv with a layout, or as -o ends in .csv, .jsonl or .rdw",
  },
  json: { type: "boolean", describe: "The same as --format jsonl" },
  ...rowFlags,
  layout: { type: "string", describe: `${LAYOUT_MEANING}; ${AUTO} infers them` },
  numbered: { type: "boolean", describe: "With a layout, also give each record's number" },
  byKind: { type: "boolean", describe: "A CSV file for each kind of record, into the folder -o" },
  index: { type: "integer", minimum: 1, describe: "In the order of this index, counted from 1" },
  deleted: { type: "boolean", describe: "Only the discarded records" },
  where: { type: "strings", describe: "Only records with FIELD=VALUE; also !=, <, <=, >, >=" },
  fromKey: { type: "string", describe: "From this key on, in the order of --index (1 by default)" },
  toKey: { type: "string", describe: "Up to and including this key" },
  key: { type: "string", describe: "The fields or AT:LENGTH that the range applies to, if not an index's key" },
  scan: { type: "boolean", describe: "Select by reading the whole file, and trust no index" },
  salvage: { type: "boolean", describe: "Find files and records without trusting the label or directory" },
  output: {
    type: "string",
    alias: "o",
    describe: "Write to this file, not to stdout; with --all, --by-kind, --manifest or --bag, a folder",
  },
  force: forceFlag,
  ...recordFormatFlags,
  ...imageFlags,
} as const;

type Given = FlagValues<typeof flags>;

function namedFormat({ format, json }: Given): DataFormat | undefined {
  if (json && format !== undefined && format !== "jsonl")
    throw new UsageError(`--json is --format jsonl, so it cannot go with --format ${format}`);
  return json ? "jsonl" : format;
}

function unnamedFormat(
  { layout, output, all, byKind, manifest, bag }: Given,
  isShown: boolean,
): DataFormat | undefined {
  const byEnding = all || byKind || manifest || bag ? undefined : formatByEnding(output ?? "");
  if (byEnding === "csv" || byEnding === "jsonl" || byEnding === "rdw") return byEnding;
  return isShown && layout === undefined ? "text" : undefined;
}

/** The folder to write to, unless the output is one stream. */
function folderOf({ output, byKind, manifest, bag }: Given, isAll: boolean): string | undefined {
  const cause =
    (isAll && "extracting every file") || (byKind && "--by-kind") || (bag && "--bag") || (manifest && "--manifest");
  if (cause === false) return undefined;
  if (output === undefined) throw new UsageError(`${cause} needs -o FOLDER`);
  return output;
}

function writeAll({ files }: Extraction, folder: string, force: boolean): void {
  const outputs = files.map((file) => ({ ...file, path: join(folder, file.fileName), chunks: file.chunks() }));
  makeFolder(folder);
  writeFiles(outputs, force);
}

function sayWritten({ files, volumes }: Extraction, folder: string, given: Given, terminal: Terminal): void {
  const { bag, manifest, deleted, file, byKind } = given;
  const beside = bag ? ", as a BagIt bag" : manifest ? `, with ${Object.values(MANIFEST_FILES).join(" and ")}` : "";
  terminal.say(`wrote ${plural(files.length, "file")} to ${folder}${beside}`);
  const { length: left } = volumes.deletedFiles;
  if (left > 0 && !deleted && !byKind && file === undefined)
    terminal.say(`note: that leaves out ${plural(left, "deleted file")}; see --deleted`);
}

function sayReport({ findings, accounts, provisional }: ExtractReport, terminal: Terminal): void {
  for (const finding of findings) terminal.say(findingLine(finding));
  for (const { file, delivered, lost } of accounts.filter((account) => account.lost > 0))
    terminal.say(
      `error: ${file} gives ${plural(delivered, "record")}; at least ${lost} that the volume vouches for ${lost === 1 ? "is" : "are"} lost`,
    );
  sayProvisional(provisional, terminal);
}

function sayIdleRowFlags(given: Given, { format, files }: Extraction, terminal: Terminal): void {
  const isSelecting = given.where.length > 0 || given.fromKey !== undefined || given.toKey !== undefined;
  const hasRows = format === "csv" || format === "jsonl";
  // A layout also gives the length of records that no label describes.
  const mayGiveLength = files.some(({ source: { file } }) => file === undefined || file.formatSource === "user");
  const ofOutput = [
    ...(format === "csv" ? [] : ["delimiter"]),
    ...(format === "csv" || isSelecting ? [] : ["decimal"]),
    ...(hasRows ? [] : ["numbered"]),
    ...(hasRows || isSelecting || mayGiveLength ? [] : ["layout"]),
  ];
  sayIdle(given, ofOutput, `the output is ${format}`, terminal);
  if (!isSelecting) sayIdle(given, ["dateOrder", "scan"], "no --where or range of keys is given", terminal);
  if (mayGiveLength) sayIdleLength(given, terminal);
  if (given.charset !== undefined && (format === "raw" || format === "rdw"))
    terminal.say(`note: --charset does not translate ${format} records; --format text gives them in UTF-8`);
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
    ["extract samples/bank.imd --all --bag -o bank-bag", "Every file, with hashes, for an archive"],
  ],
  run(paths, given, terminal): ExitCode {
    const { output } = given;
    const infer = given.layout === AUTO;
    const choice = { ...given, infer, layout: undefined, ...(infer ? {} : readLayout(given.layout, terminal, given)) };
    if (infer) sayIdle(given, Object.keys(copybookFlags), "the layout is inferred", terminal);
    const options = recordOptions(given, terminal);
    const isPlain = wantsPlainFile(choice, options);
    const folder = folderOf(given, wantsAll(choice));
    const named = namedFormat(given);
    // The user's word that these are records counts for more than traces of a container.
    const { media, originals } = openWithOriginals(paths, given, terminal, isPlain ? { isVolume: () => true } : {});
    const isShown = isStdout(given) && terminal.isInteractive;
    const request: ExtractRequest = {
      ...choice,
      format: named ?? unnamedFormat(given, isShown),
      delimiter: given.delimiter ?? (/\.tsv$/i.test(output ?? "") ? "\t" : undefined),
      isShown,
      isStreamed: true,
      onWarning: (message) => terminal.say(`warning: ${message}`),
      onProgress: (bytes) => progress?.update(bytes),
    };
    const keeping =
      given.manifest || given.bag
        ? keepWith(nodeHasher, media, { ...request, originals, software: `Platter ${version}` }, options)
        : undefined;
    const extraction = keeping?.extraction ?? extract(media, request, options);
    const { format, files, volumes, size } = extraction;
    const progress = isShown ? undefined : terminal.progress("Extracting", size);
    sayIdleImageFlags(given, media, [volumes.system], terminal);
    sayRemarks(extraction, terminal);
    sayIdleRowFlags(given, extraction, terminal);

    if (folder === undefined)
      writeRecordOutput(files[0].chunks(), { format, isChosen: named !== undefined }, given, terminal);
    else {
      if (keeping === undefined) writeAll(extraction, folder, given.force);
      else writeKept(keeping, folder, given.force, terminal);
      sayWritten(extraction, folder, given, terminal);
    }
    const report = extraction.report();
    progress?.stop();
    sayReport(report, terminal);
    return report.hasErrors ? 1 : 0;
  },
});
