import { withDefault, type Field } from "../../../codecs/field.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { fileType } from "./fcb-parts.ts";
import { discAddress } from "./fields.ts";
import { link } from "./sector.ts";
import { OURS } from "./sources.ts";

export const MARKS = { volume: "DMF PACK", pool: "POOL", file: "FILE", index: "INDX" } as const;
export const LAYOUT_VERSION = 1;

function mark(value: string): Field<string> {
  return withDefault(text(value.length, `Always ${value}`, OURS), value);
}

export const chainHead = layout(
  "dmf.chain-head",
  { title: "Where a label finds a chain", source: OURS, size: 18, sample: { first: 3, last: 49, sectors: 47 } },
  {
    first: discAddress("First sector; ////// if there is none", OURS),
    last: discAddress("Last sector", OURS),
    sectors: withDefault(digits(6, "Sectors in the chain", OURS), 0),
  },
);

export const volumeLabel = layout(
  "dmf.volume-label",
  {
    title: "Volume label, in sector 0",
    source: OURS,
    size: 100,
    sample: { name: "PACK01", model: 42, sectors: 40000, pools: { first: 1, last: 1, sectors: 1 } },
  },
  {
    mark: mark(MARKS.volume),
    version: withDefault(digits(2, "Version of this volume layout", OURS), LAYOUT_VERSION),
    name: text(12, "Volume name", OURS),
    model: digits(2, "Disc drive: 40 or 42", OURS),
    sectors: digits(6, "Sectors on the pack", OURS),
    pools: nested(chainHead, "The pool labels; the first is the default pool's, in sector 1"),
    spare: text(46, "Not used", OURS),
    link,
  },
);

export const poolLabel = layout(
  "dmf.pool-label",
  {
    title: "Pool label",
    source: OURS,
    size: 100,
    sample: { name: "SYSPOL", free: { first: 2, last: 39999, sectors: 39998 } },
  },
  {
    mark: mark(MARKS.pool),
    name: text(6, "Pool name", OURS),
    files: nested(chainHead, "The pool directory: its file labels"),
    free: nested(chainHead, "The free sector list"),
    spare: text(48, "Not used", OURS),
    link,
  },
);

export const fileLabel = layout(
  "dmf.file-label",
  {
    title: "File label",
    source: OURS,
    size: 100,
    sample: { pool: "SOURCE", name: "SAMPLE", recordSize: 80, data: { first: 3, last: 49, sectors: 47 } },
  },
  {
    mark: mark(MARKS.file),
    pool: text(6, "Pool name, by which a label that has dropped out of its directory is put back", OURS),
    name: text(6, "File name", OURS),
    type: { ...fileType, evidence: OURS },
    recordSize: digits(4, "Logical record size", OURS),
    data: nested(chainHead, "The records"),
    indexes: nested(chainHead, "The index labels"),
    spare: text(37, "Not used", OURS),
    link,
  },
);

export const indexLabel = layout(
  "dmf.index-label",
  {
    title: "Index label",
    source: OURS,
    size: 100,
    sample: { keyDisplacement: 0, keyLength: 4, density: 4, inSequence: "Y", duplicates: "N" },
  },
  {
    mark: mark(MARKS.index),
    keyDisplacement: digits(4, "Where the key starts in a record, from 0", OURS),
    keyLength: digits(2, "Key length", OURS),
    density: digits(4, "Records to an entry when the index was built", OURS),
    inSequence: text(1, "Y if the file is in this key's order; N needs a one-for-one index", OURS),
    duplicates: text(1, "Y if records may share a key", OURS),
    entries: nested(chainHead, "The index sectors"),
    spare: text(60, "Not used", OURS),
    link,
  },
);
