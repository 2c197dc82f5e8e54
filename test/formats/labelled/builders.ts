// Tapes and diskettes built column by column, as the label standards give them.
import { ebcdic037, type Charset } from "../../../codecs/index.ts";
import { imageBytes, TAPE_MARK, type TapeItem } from "../../../formats/media/index.ts";
import { filled } from "../../support/bytes.ts";

/** Text by the column at which it starts, from 1. */
export type Columns = Record<number, string>;

export function label(columns: Columns, charset: Charset = ebcdic037, size = 80) {
  const bytes = filled(size, charset.space);
  for (const [column, text] of Object.entries(columns)) bytes.set(charset.encode(text), Number(column) - 1);
  return bytes;
}

export interface TestFile {
  blocks: Uint8Array[];
  name?: string;
  /** Over the usual columns of HDR1 and the trailer's copy. */
  first?: Columns;
  /** Null for none. */
  second?: Columns | null;
  more?: Columns[];
  end?: "EOF" | "EOV";
}

export function tapeItems(files: TestFile[], { serial = "VOL001", charset = ebcdic037 } = {}): TapeItem[] {
  const items = files.flatMap(
    ({ blocks, name = "DATA", first, second = {}, more = [], end = "EOF" }, index): TapeItem[] => {
      const group = (kind: string, count: number) =>
        [
          {
            5: name,
            22: serial,
            28: "0001",
            32: `000${index + 1}`,
            42: " 83093",
            55: `${count}`.padStart(6, "0"),
            ...first,
          },
          ...(second === null ? [] : [{ 5: "F", 6: "00040", 11: "00004", 39: "B", ...second }]),
          ...more,
        ].map((columns, place) => label({ 1: `${kind}${place + 1}`, ...columns }, charset));
      return [...group("HDR", 0), TAPE_MARK, ...blocks, TAPE_MARK, ...group(end, blocks.length), TAPE_MARK];
    },
  );
  return [label({ 1: `VOL1${serial}` }, charset), ...items, TAPE_MARK];
}

export const tapeFile = (...args: Parameters<typeof tapeItems>) =>
  imageBytes({ kind: "tape", items: tapeItems(...args) });

/** A single-sided diskette with one data set in sector 1 of a cylinder onwards. `sectors` are by their place from 0. */
export function disketteFile(header: Columns, sectors: Record<number, string>, { errorMap = "", cylinders = 77 } = {}) {
  const bytes = filled(cylinders * 3328, 0x40);
  bytes.set(label({ 1: `ERMAP ${errorMap}` }), 4 * 128);
  bytes.set(label({ 1: "VOL1DISK01" }), 6 * 128);
  bytes.set(label({ 1: "HDR1 DATA", 23: "00004", 29: "01001", 35: "01026", 75: "01002", ...header }), 7 * 128);
  for (const [place, text] of Object.entries(sectors)) bytes.set(ebcdic037.encode(text), Number(place) * 128);
  return bytes;
}

export const variableDiskette = () =>
  disketteFile(
    { 23: "00128", 40: "V", 54: "0032", 58: "00120", 63: "B", 75: "01003" },
    { 26: "0007ONE00040009THREE", 27: "0008FOUR0007OLD" },
  );
