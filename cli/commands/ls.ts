import { prettyJson, printable, type JsonObject } from "../../codecs/json.ts";
import { keyText } from "../../formats/access/keys.ts";
import type { FileEntry } from "../../formats/access/system.ts";
import { cellOf, headingOf } from "../../formats/access/table-cells.ts";
import { whyUnknown } from "../../formats/api/identify.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../../formats/api/volumes.ts";
import type { TapeFile } from "../../formats/media/medium.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, readOptions, recordFormatFlags, statedOptions } from "../images.ts";
import { sayDamage, sayReading } from "../messages.ts";
import { tableText } from "../table.ts";

function fileJson({
  name,
  organisation,
  recordLength,
  records,
  bytes,
  indexes,
  partOf,
  details,
}: FileEntry): JsonObject {
  return { name, organisation, recordLength, records, bytes, ...details, indexes: indexes?.map(keyText), partOf };
}

function tapeFilesOf({ media }: Volumes): TapeFile[] {
  return media.flatMap((medium) => (medium.kind === "tape" ? medium.tapeFiles : []));
}

function listingJson(volumes: Volumes): object {
  const { system, media, summaries, files, deletedFiles } = volumes;
  return {
    system,
    volumes: summaries.map(({ name, description, capacity, used }, index) => {
      return { image: media[index].name, container: media[index].container.name, name, description, capacity, used };
    }),
    files: files.map(fileJson),
    deletedFiles: deletedFiles.length > 0 ? deletedFiles.map(fileJson) : undefined,
    tapeFiles:
      media[0].kind === "tape" ? tapeFilesOf(volumes).map(({ blocks, bytes }) => ({ blocks, bytes })) : undefined,
  };
}

function filesTable(files: readonly FileEntry[]): string {
  const rows = files.map(fileJson);
  const keys = [...new Set(rows.flatMap(Object.keys))];
  return tableText(
    keys.map(headingOf),
    rows.map((row) => keys.map((key) => cellOf(row[key]))),
  );
}

function listingText(volumes: Volumes): string {
  const { system, media, summaries, files, deletedFiles } = volumes;
  const titles = summaries.map(({ name, description }, index) => {
    const what =
      system === null
        ? `${media[index].description}; ${description}`
        : `${system} volume ${name || "with no name"}, ${description}`;
    return `${printable(`${media[index].name}: ${what}`)}\n`;
  });
  const tapeRows = tapeFilesOf(volumes).map(({ blocks, bytes }, index) => [index + 1, blocks, bytes]);
  return [
    titles.join(""),
    ...(files.length > 0 ? [filesTable(files)] : system === null ? [] : ["No files.\n"]),
    ...(deletedFiles.length > 0 ? [`Deleted:\n${filesTable(deletedFiles)}`] : []),
    ...(tapeRows.length > 0 ? [tableText(["Tape file", "Blocks", "Bytes"], tapeRows)] : []),
  ].join("\n");
}

export default command({
  operands: "IMAGE...",
  flags: {
    json: { type: "boolean", describe: "Print JSON" },
    salvage: { type: "boolean", describe: "List what extract --salvage finds" },
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [["ls samples/bank.img", "The files on a volume"]],
  run(paths, flags, terminal): ExitCode {
    const options = { ...readOptions(flags, terminal), ...statedOptions(flags) };
    const volumes = (flags.salvage ? salvageVolumes : openVolumes)(openMedia(paths, flags, terminal), options);
    terminal.write(flags.json ? `${prettyJson(listingJson(volumes))}\n` : listingText(volumes));
    sayIdleImageFlags(flags, volumes.media, [volumes.system], terminal);
    for (const medium of volumes.media) sayDamage(medium, terminal);
    const reasons = whyUnknown(volumes, options);
    for (const line of reasons ?? []) terminal.say(line);
    return reasons === undefined ? sayReading(volumes, terminal) : 1;
  },
});
