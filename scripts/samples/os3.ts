import { concatBytes, ebcdic037 } from "../../codecs/index.ts";
import { createVolume, Draft, imageBytes, importFile, openImage, transfer } from "../../formats/index.ts";
import { directoryBlock, format1, format2, libraryBlock, moduleHeader, textRecord } from "../../formats/os3/index.ts";

const [SECTOR, TRACK] = [256, 10240];
/** The image stops after the last track in use. */
const TRACKS = 8;

// Every part and program is invented.
const PARTS = ["WASHER", "HEX BOLT", "SPRING", "GASKET", "SHIM", "BEARING", "CIRCLIP", "DOWEL", "GROMMET", "PULLEY"];
const NOTES = ["THIS PACK WAS MADE BY PLATTER, NOT BY OS/3.", "PARTS HAS TWO KEYS: NUMBER AND NAME.", "END"];
const MODULES = [
  {
    name: "COPY",
    type: "source",
    comment: "COPIES ONE FILE",
    lines: ["COPY     START 0", "LOOP     DMINP IN,WORK", "         DMOUT OUT,WORK", "         END"],
  },
  { name: "FINISH", type: "proc", comment: "CLOSES A FILE", lines: [" PROC &P,1", " CLOSE &P(1)", " END"] },
] as const;

function part(position: number): string {
  return `${String(((position + 1) * 7919) % 100000).padStart(5, "0")} ${PARTS[position % PARTS.length].padEnd(10)}BIN ${position + 1}`;
}

/** A directory track, a text track and an empty third partition, unlaced. */
function libraryTracks(): Uint8Array {
  const records: Uint8Array[] = [];
  const entries = MODULES.map(({ name, type, comment, lines }) => {
    const offset = libraryBlock.offsets.data + concatBytes(records).length;
    records.push(moduleHeader.encode({ length: moduleHeader.size - textRecord.offsets.data, type, name, date: "1980-04-09", comment }));
    records.push(...lines.map((data) => textRecord.encode({ type: "line", data })));
    return { name, type, block: 1, offset };
  });
  const text = concatBytes(records);
  const tracks = new Uint8Array(3 * TRACK);
  tracks.set(directoryBlock.encode({ number: 1, used: 39, entries: [...entries, { name: "ENDLIB", type: "end of file" }] }));
  tracks.set(libraryBlock.encode({ number: 1, used: text.length, data: { hex: "00".repeat(libraryBlock.sizes.data) } }), TRACK);
  tracks.set(text, TRACK + libraryBlock.offsets.data);
  return tracks;
}

/** Platter writes no libraries, so the tracks are imported as a plain file whose labels are then rewritten. */
function addLibrary(draft: Draft, labels: number): Uint8Array {
  importFile(draft, { name: "PAYLIB", records: [libraryTracks()] });
  const image = draft.toBytes();
  const [{ track }] = format2.decode(image, labels + SECTOR).table;
  const partitions = [1, 2, 3];
  const table = partitions.map((partition) => ({ partition, track: track + partition - 1, tracks: 1 }));
  const sizes = partitions.map(() => ({ blockSize: SECTOR, recordSize: SECTOR }));
  image.set(format1.encode({ ...format1.decode(image, labels), type: "SAT", partitionCount: 3, partitions: sizes }), labels);
  image.set(format2.encode({ blocksPerTrack: 40, tracksPerCylinder: 7, table, tableCount: 3 }), labels + SECTOR);
  return image;
}

export function samples(): Record<string, Uint8Array | string> {
  const { image } = createVolume({ system: "os3", device: "8416", name: "STORES" }, { vtocTracks: 1 });
  const draft = new Draft(openImage(imageBytes(image).slice(0, TRACKS * TRACK)));
  const records = Array.from({ length: 40 }, (_, position) => part(position));
  importFile(draft, { name: "PARTS", records, recordLength: 24, keys: ["0:5", "6:10,dup,chg"] }, { rcb: "yes", inds: 256 });
  importFile(draft, { name: "NOTES", records: NOTES.map((line) => ebcdic037.encode(line)) }, { rcfm: "var" });
  // The format 4 label and two labels for each file come before the library's.
  const pack = addLibrary(draft, TRACK + 5 * SECTOR);
  const dump = transfer(openImage(pack));
  return {
    "os3-pack.img": pack,
    ...(dump && { "os3-dump.tap": imageBytes(dump.image) }),
  };
}
