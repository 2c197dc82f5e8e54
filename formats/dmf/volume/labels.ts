import type { Layout } from "../../../codecs/layout.ts";
import type { FileType } from "../layouts/fcb-parts.ts";
import { LONGEST_KEY } from "../layouts/index-sector.ts";
import { fileLabel, indexLabel, MARKS, poolLabel, volumeLabel } from "../layouts/labels.ts";
import { statedChain, type ChainPlace } from "./chains.ts";
import { toText } from "./characters.ts";
import { isName, nameAfterSector } from "./names.ts";
import { DATA, type Sectors } from "./sectors.ts";

export const DEFAULT_POOL_SECTOR = 1;
export const POOLS: ChainPlace = { sector: 0, offset: volumeLabel.offsets.pools };

/** A label as it can be used: a field that makes no sense has been given a harmless value, and `problem` says so. */
interface Label {
  readonly sector: number;
  readonly problem: string | undefined;
}

export interface PoolLabel extends Label {
  readonly name: string;
  readonly files: ChainPlace;
  readonly free: ChainPlace;
}

export interface FileLabel extends Label {
  readonly pool: string;
  readonly name: string;
  readonly type: FileType;
  readonly isTypeRight: boolean;
  readonly recordSize: number;
  readonly isSizeGuessed: boolean;
  readonly data: ChainPlace;
  readonly indexes: ChainPlace;
}

export interface IndexShape {
  readonly keyDisplacement: number;
  readonly keyLength: number;
  /** Records to an entry; 1 is one-for-one. */
  readonly density: number;
  /** Whether the file is in this key's order. */
  readonly inSequence: boolean;
  readonly duplicates: boolean;
}

export interface IndexLabel extends Label, IndexShape {
  readonly entries: ChainPlace;
}

export function hasMark(disc: Sectors, sector: number, kind: keyof typeof MARKS): boolean {
  return toText(disc.read(sector), 0, MARKS[kind].length) === MARKS[kind];
}

function isWithin(value: number | string, lowest: number, highest: number = Infinity): value is number {
  return typeof value === "number" && value >= lowest && value <= highest;
}

/** Names the fields that are not sound, with what they hold. */
function problemWith(layout: Layout, ascii: Uint8Array, isSound: Record<string, boolean>): string | undefined {
  const wrong = Object.keys(isSound).filter((field) => !isSound[field]);
  const held = (field: string): string =>
    JSON.stringify(toText(ascii, layout.offsets[field], layout.offsets[field] + layout.sizes[field]));
  return wrong.length === 0 ? undefined : wrong.map((field) => `its ${field} is ${held(field)}`).join(", ");
}

export function readPoolLabel(disc: Sectors, sector: number): PoolLabel {
  const ascii = disc.read(sector);
  const { mark, name } = poolLabel.decode(ascii);
  return {
    sector,
    problem: problemWith(poolLabel, ascii, { mark: mark === MARKS.pool, name: isName(name) }),
    name: isName(name) ? name : nameAfterSector("P", sector),
    files: { sector, offset: poolLabel.offsets.files },
    free: { sector, offset: poolLabel.offsets.free },
  };
}

export function readFileLabel(disc: Sectors, sector: number): FileLabel {
  const ascii = disc.read(sector);
  const { mark, pool, name, recordSize, indexes } = fileLabel.decode(ascii);
  const actualType = indexes.sectors === 0 ? "LS" : "ILS";
  // Only the 0 of LS is documented, so any other character may stand for ILS.
  const isTypeRight = (actualType === "LS" ? /0/ : /[!-/1-_]/).test(String.fromCharCode(ascii[fileLabel.offsets.type]));
  return {
    sector,
    problem: problemWith(fileLabel, ascii, {
      mark: mark === MARKS.file,
      name: isName(name),
      type: isTypeRight,
      recordSize: isWithin(recordSize, 1),
    }),
    pool,
    name: isName(name) ? name : nameAfterSector("F", sector),
    type: actualType,
    isTypeRight,
    recordSize: isWithin(recordSize, 1) ? recordSize : DATA,
    isSizeGuessed: !isWithin(recordSize, 1),
    data: { sector, offset: fileLabel.offsets.data },
    indexes: { sector, offset: fileLabel.offsets.indexes },
  };
}

/** Whether a sector has more of a file label than its mark, which a record may have too. */
export function isFileLabel(disc: Sectors, sector: number): boolean {
  const label = hasMark(disc, sector, "file") ? readFileLabel(disc, sector) : undefined;
  return label !== undefined && label.problem === undefined && statedChain(disc, label.data).sectors >= 0;
}

/** An index whose label has a `problem` is of no use. */
export function readIndexLabel(disc: Sectors, sector: number, recordSize: number): IndexLabel {
  const ascii = disc.read(sector);
  const { mark, keyDisplacement, keyLength, density, inSequence, duplicates } = indexLabel.decode(ascii);
  return {
    sector,
    problem: problemWith(indexLabel, ascii, {
      mark: mark === MARKS.index,
      keyLength: isWithin(keyLength, 1, LONGEST_KEY),
      keyDisplacement: isWithin(keyDisplacement, 0, recordSize - (Number(keyLength) || 1)),
      density: isWithin(density, 1),
      inSequence: /^[YN]$/.test(inSequence),
      duplicates: /^[YN]$/.test(duplicates),
    }),
    keyDisplacement: Number(keyDisplacement),
    keyLength: Number(keyLength),
    density: Number(density),
    inSequence: inSequence === "Y",
    duplicates: duplicates === "Y",
    entries: { sector, offset: indexLabel.offsets.entries },
  };
}

/** Makes a file's type agree with whether it has indexes. A character of the pack's own for ILS is kept. */
export function settleType(disc: Sectors, sector: number): void {
  const { type, isTypeRight } = readFileLabel(disc, sector);
  if (!isTypeRight) amend(disc, sector, fileLabel, { type });
}

/** Changes some fields of a label, and leaves the others as they are. */
export function amend<L extends Layout>(
  disc: Sectors,
  sector: number,
  layout: L,
  values: Partial<Record<keyof L["fields"], string | number>>,
): void {
  const ascii = disc.read(sector).slice();
  for (const [field, value] of Object.entries(values)) layout.set(ascii, 0, field, value);
  disc.write(sector, ascii);
}

export const PROVISIONAL_LAYOUT =
  "the System Ten volume layout (labels, free lists, indexes and the place of the link)";
