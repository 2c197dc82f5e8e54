import { join } from "node:path";
import { InputError, UsageError } from "../../codecs/errors.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../../formats/api/volumes.ts";
import { command, type ExitCode, type FlagValues } from "../command.ts";
import { worst } from "../each-image.ts";
import { hexJsonLines, inPieces, rawPieces, shownLines, textPieces } from "../extract/formats.ts";
import { allSources, fileSource, tapeFileSource, type RecordSource } from "../extract/sources.ts";
import { Watch } from "../extract/watch.ts";
import { FileNames } from "../file-names.ts";
import { imageFlags, openMedia, readOptions } from "../images.ts";
import { plural, sayReading } from "../messages.ts";
import { forceFlag, isStdout, makeFolder, writeBinary, writeFiles, writeOutput } from "../output.ts";
import { whyUnknown } from "../unknown-image.ts";

const ENDINGS = { raw: ".bin", text: ".txt", jsonl: ".jsonl" } as const;

const flags = {
  file: { type: "string", describe: "The file to extract" },
  tapeFile: { type: "integer", minimum: 1, describe: "The blocks of this tape file, counted from 1, as they are" },
  all: { type: "boolean", describe: "Every file, into the folder -o" },
  format: { type: "string", choices: ["raw", "text", "jsonl"], describe: "raw by default; text on a terminal" },
  index: { type: "integer", minimum: 1, describe: "In the order of this index, counted from 1" },
  deleted: { type: "boolean", describe: "Only the discarded records" },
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

export default command({
  operands: "IMAGE...",
  flags,
  examples: [
    [
      "extract samples/bank.img --file ACCOUNTS --index 2 --format jsonl",
      "A file's records in the order of its second index",
    ],
    ["extract samples/bank.img --all -o files", "Every file"],
  ],
  run(paths, given, terminal): ExitCode {
    const { file, tapeFile, index, deleted, salvage, output } = given;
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
    const format = given.format ?? (isShown ? "text" : "raw");
    const progress = isShown
      ? undefined
      : terminal.progress(
          "Extracting",
          sources.reduce((size, { bytes }) => size + bytes, 0),
        );
    const watch = new Watch(progress);

    function piecesOf({ name, charset, runs: read }: RecordSource): Iterable<Uint8Array> {
      const runs = watch.over(name, read({ index, deleted }));
      if (format === "raw") return rawPieces(runs);
      if (format === "jsonl") return inPieces(hexJsonLines(runs));
      return isShown ? inPieces(shownLines(runs, charset)) : textPieces(runs, charset);
    }

    if (all && output !== undefined) {
      const names = new FileNames();
      const files = sources.map((source) => ({
        path: join(output, names.claim(source.name, ENDINGS[format])),
        chunks: piecesOf(source),
      }));
      makeFolder(output);
      writeFiles(files, given.force, paths);
      terminal.say(`wrote ${plural(files.length, "file")} to ${output}`);
    } else (format === "raw" ? writeBinary : writeOutput)(piecesOf(sources[0]), given, terminal, paths);
    progress?.stop();
    for (const warning of watch.warnings) terminal.say(`warning: ${warning}`);
    return worst(sayReading(volumes, terminal), watch.warnings.length > 0 && !salvage ? 1 : 0);
  },
});
