import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  createVolume,
  Draft,
  imageBytes,
  importFile,
  openImage,
  transfer,
  type ReadOptions,
} from "../../formats/index.ts";
import { contentsOf, TAPE_MARK } from "../../formats/media/index.ts";
import * as gcos8 from "../formats/gcos8/builders.ts";
import { variableDiskette } from "../formats/labelled/builders.ts";
import { BZIP2_OF_AS, imdFile, tarFile, td0File, zipFile, type TestTrack } from "../formats/media/builders.ts";
import { sampleImages } from "../support/samples.ts";

const sample = (name: string) => new Uint8Array(readFileSync(`samples/${name}`));
const converted = (name: string, container: string) => imageBytes(contentsOf(openImage(sample(name))), container);
const counting = (length: number) => Array.from({ length }, (_, at) => at);

/** The first cylinders of a labelled diskette, each read `times` times. */
function tracks(times = 1): TestTrack[] {
  const flat = variableDiskette();
  return counting(4 * times).map((at) => {
    const cylinder = Math.floor(at / times);
    const data = (index: number) => flat.subarray((cylinder * 26 + index) * 128).subarray(0, 128);
    return { cylinder: at, sectors: counting(26).map((index) => ({ cylinder, number: index + 1, data: data(index) })) };
  });
}

/** What the bzip2 program makes of samples/ansi-labels.tap as release 0.1.0 wrote it. */
const BZIP2_TAPE =
  "QlpoOTFBWSZTWQrzwIgAAU9+AHjg6MDARX7AP+/dIDABWUgEohMgUeNTKemUzSYj9UbChjTQaAGTQGRpoYmjBIkRGpgwpgGhMjMkNgZ64JCuhtyc5CUxAXMCY0K1wKGQiAbSTGkhGPjmHY9Exeb6h8YCf3eFgTCjB03aXDdtotrs9KXOZphrfrjT1fgIYiiBoGIMEPRYBTPa2xd2SKCstMqRuapiCGL9aBg0BUwC/CkJOzLY3iFAolziJaTSEZsclxSUBqQo0iEF3OnfvOSCbiHXkhqDeFyXzHxZQGMGytcXWQ98A8OCTmKpNmWfAoRI2MWHmsGJ9ILVAqztnpvfXyQZQ+D4rNC+gYOyGoSdTB4ZWt7XYWXm4byTEVU3KFP2ObtzaIF79gYyLmKR5j6S5CHMXAW2dCo0dCVba/ZBlHFX+LuSKcKEgFeeBEA=";

function bzip2Het() {
  const length = BZIP2_OF_AS.length;
  const block = (previous: number) => [length, 0, previous, 0, 0xa2, 0, ...BZIP2_OF_AS];
  return Uint8Array.from([...block(0), ...block(length), 0, 0, length, 0, 0x40, 0]);
}

const LINES = counting(40).map((at) => `line ${at} `.repeat(1 + (at % 5)));
const sevenTrack = counting(6).map((block) =>
  Uint8Array.from({ length: 84 }, (_, at) => [1, 2, 4, 7, 0x43][(at * block) % 5]),
);

/** Each kind of TOSS file, on a volume so small that most damage hits one. */
function smallToss() {
  const draft = new Draft(
    openImage(
      imageBytes(
        createVolume({ system: "toss", device: "MEMORY", name: "SMALL" }, { sectors: 64, vtocEntries: 12 }).image,
      ),
    ),
  );
  const records = counting(20).map((at) => `${(at * 7) % 20} OF ${"TWENTY ".repeat(1 + (at % 3))}`);
  importFile(draft, { name: "PLAIN", records }, { spare: 50 });
  importFile(draft, { name: "KEYED", records, keys: ["0:2"] });
  importFile(draft, { name: "TREE", records, keys: ["0:2"], organisation: "e" });
  importFile(draft, {
    name: "LOAD",
    records: records.slice(0, 2).map((text) => text.repeat(40).slice(0, 256)),
    organisation: "x",
  });
  return draft.toBytes();
}

/** Kinds of image that no sample shows. */
const DERIVED: Record<string, () => Uint8Array> = {
  "toss-small.img": smallToss,
  "p800-restored.img": () => imageBytes(transfer(openImage(sample("p800-disc.tap")))!.image),
  "read-twice.imd": () => imdFile(tracks(2)),
  "plain.td0": () => td0File(tracks()),
  "lzh.td0": () => td0File(tracks(), "lzh"),
  "lzw.td0": () => td0File(tracks(), "lzw"),
  "labels.tpc": () => converted("ibm-labels.aws", "tpc"),
  "seven-track.p7b": () => imageBytes({ kind: "tape", items: [...sevenTrack, TAPE_MARK, TAPE_MARK] }, "p7b"),
  "bzip2.het": bzip2Het,
  "labels.tap.gz": () => new Uint8Array(gzipSync(sample("ansi-labels.tap"))),
  "labels.tap.bz2": () => new Uint8Array(Buffer.from(BZIP2_TAPE, "base64")),
  "labels.zip": () => zipFile({ "README.txt": "One tape.", "labels.tap": sample("ansi-labels.tap") }),
  "labels.tar": () => tarFile({ "labels.tap": sample("ansi-labels.tap") }),
  "staff.vb": () => sample("staff.vb"),
  "frozen.gcos": () => gcos8.archiveFile(gcos8.frozenWords({ first: LINES, second: LINES.slice(30) })),
  "huffman.gcos": () => gcos8.archiveFile(gcos8.huffmanWords(LINES.join("\n"))),
  "tabled.gcos": () => gcos8.archiveFile(gcos8.tabledHuffmanWords()),
  "gcos8-labels.tap": gcos8.labelledTape,
};

/** The images that are damaged. Between them they have each wrapper, container, system and kind of file. */
export const subjects = [...sampleImages, ...Object.keys(DERIVED)];

export interface Subject {
  name: string;
  bytes: Uint8Array;
  options: ReadOptions;
}

export function subjectNamed(name: string): Subject {
  return {
    name,
    bytes: DERIVED[name]?.() ?? sample(name),
    options: name.endsWith(".vb") ? { recordFormat: "VB" } : {},
  };
}
