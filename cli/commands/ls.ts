import { prettyJson, type JsonObject } from "../../codecs/json.ts";
import { keyText } from "../../formats/access/keys.ts";
import { cellOf, headingOf } from "../../formats/access/table-cells.ts";
import { whyUnknown } from "../../formats/api/identify.ts";
import { listFiles, type ListedFile, type Listing } from "../../formats/api/listing.ts";
import { openVolumes, salvageVolumes, type Volumes } from "../../formats/api/volumes.ts";
import { commentLines } from "../../formats/media/image-label.ts";
import type { Medium, TapeFile } from "../../formats/media/medium.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleFormat, sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, recordFormatFlags, recordOptions } from "../images.ts";
import { sayDamage, sayReading, sayRemarks } from "../messages.ts";
import { jsonFlag, linesText } from "../output.ts";
import { tableText } from "../table.ts";

function fileJson(file: ListedFile): JsonObject {
  const { name, organisation, recordLength, records, size, bytes, date, details, indexes, partOf } = file;
  return {
    name,
    organisation,
    recordLength,
    records,
    size,
    bytes,
    ...details,
    date,
    indexes: indexes?.map(keyText),
    partOf,
  };
}

/** No length of 0, one column for the date, and a heading that tells a file's room from its size. */
function fileRow(file: ListedFile): JsonObject {
  const { name, organisation, recordLength: stated, records, size, bytes: room, date, ...more } = fileJson(file);
  const recordLength = stated || file.longest || undefined;
  return {
    name,
    organisation,
    recordLength,
    records,
    size,
    room,
    ...more,
    ...(date !== undefined && { created: date }),
  };
}

function tapeFilesOf({ media }: Volumes): TapeFile[] {
  return media.flatMap((medium) => (medium.kind === "tape" ? medium.tapeFiles : []));
}

function listingJson(volumes: Volumes, { files, deletedFiles }: Listing): object {
  const { system, media, summaries } = volumes;
  return {
    system,
    volumes: summaries.map(({ name, description, capacity, used }, index) => {
      const { name: image, container, label } = media[index];
      return { image, container: container.name, name, description, capacity, used, label };
    }),
    files: files.map(fileJson),
    deletedFiles: deletedFiles.length > 0 ? deletedFiles.map(fileJson) : undefined,
    tapeFiles:
      media[0].kind === "tape" ? tapeFilesOf(volumes).map(({ blocks, bytes }) => ({ blocks, bytes })) : undefined,
  };
}

function filesTable(files: readonly ListedFile[]): string {
  const rows = files.map(fileRow);
  const keys = [...new Set(rows.flatMap(Object.keys))];
  return tableText(
    keys.map(headingOf),
    rows.map((row) => keys.map((key) => cellOf(row[key]))),
  );
}

function labelLines({ label }: Medium): string[] {
  const date = label?.date === undefined ? [] : [`imaged ${label.date.replace("T", " ")}`];
  return [...commentLines(label), ...date].map((line) => `  ${line}`);
}

function listingText(volumes: Volumes, { files, deletedFiles }: Listing): string {
  const { system, media, summaries } = volumes;
  const titles = summaries.map(({ name, description }, index) => {
    const what =
      system === null
        ? `${media[index].description}; ${description}`
        : `${system} volume ${name || "with no name"}, ${description}`;
    return linesText([`${media[index].name}: ${what}`, ...labelLines(media[index])]);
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
    json: jsonFlag,
    salvage: { type: "boolean", describe: "List what extract --salvage finds" },
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [["ls samples/bank.img", "The files on a volume"]],
  run(paths, flags, terminal): ExitCode {
    const options = recordOptions(flags, terminal);
    const volumes = (flags.salvage ? salvageVolumes : openVolumes)(openMedia(paths, flags, terminal), options);
    const listing = listFiles(volumes);
    terminal.write(flags.json ? `${prettyJson(listingJson(volumes, listing))}\n` : listingText(volumes, listing));
    sayRemarks(listing, terminal);
    if (!flags.salvage) sayIdleFormat([volumes], options, terminal);
    sayIdleImageFlags(flags, volumes.media, [volumes.system], terminal);
    for (const medium of volumes.media) sayDamage(medium, terminal);
    const reasons = whyUnknown(volumes, options);
    for (const line of reasons ?? []) terminal.say(line);
    return reasons === undefined ? sayReading(volumes, terminal) : 1;
  },
});
