import { entriesPerSector } from "../layouts/index-sector.ts";
import { indexLabel } from "../layouts/labels.ts";
import { append, chainOf, unlink, type ChainPlace } from "./chains.ts";
import { toAscii, toText } from "./characters.ts";
import { settleType, type FileLabel, type IndexShape } from "./labels.ts";
import { DATA, END, LINK, parseLink, putLink, textOf, writeLinked, type Sectors } from "./sectors.ts";

export interface IndexEntry {
  readonly key: string;
  /** The sector that links to the record; `END` if the file's label does. */
  prior: number;
  /** Where `prior` is stored. */
  readonly sector: number;
  readonly offset: number;
}

/** An index that has been worked out and not yet written. */
export interface IndexPlan extends IndexShape {
  readonly entries: readonly { readonly key: string; readonly record: number }[];
}

type KeyPlace = Pick<IndexShape, "keyDisplacement" | "keyLength">;

const UNUSED = " ".repeat(LINK);

export function keyIn(record: string, { keyDisplacement, keyLength }: KeyPlace): string {
  return record.slice(keyDisplacement, keyDisplacement + keyLength);
}

export function keysOf(disc: Sectors, records: readonly (readonly number[])[], place: KeyPlace): string[] {
  const reach = Math.ceil((place.keyDisplacement + place.keyLength) / DATA);
  return records.map((sectors) => keyIn(textOf(disc, sectors.slice(0, reach)), place));
}

/** The positions of the keys in ascending order. Equal keys keep theirs. */
export function inKeyOrder(keys: readonly string[]): number[] {
  return [...keys.keys()].sort((left, right) => (keys[left] < keys[right] ? -1 : Number(keys[left] > keys[right])));
}

/** The position of the first key that is lower than the one before it, or -1. */
export function firstDescent(keys: readonly string[]): number {
  return keys.findIndex((key, at) => at > 0 && key < keys[at - 1]);
}

export function readEntries(disc: Sectors, sectors: Iterable<number>, keyLength: number): IndexEntry[] {
  const entries: IndexEntry[] = [];
  for (const sector of sectors) {
    const ascii = disc.read(sector);
    for (let offset = keyLength; offset + LINK <= DATA; offset += keyLength + LINK) {
      if (toText(ascii, offset, offset + LINK) === UNUSED) continue;
      entries.push({ key: toText(ascii, offset - keyLength, offset), prior: parseLink(ascii, offset), sector, offset });
    }
  }
  return entries;
}

/** A search runs forward from an entry, so keys that are out of order or repeated need an entry each. */
export function planIndex(keys: readonly string[], wanted: Omit<IndexShape, "inSequence">): IndexPlan {
  const inSequence = firstDescent(keys) < 0;
  const density = inSequence && new Set(keys).size === keys.length ? wanted.density : 1;
  const records = inKeyOrder(keys).filter((_, at) => at % density === 0);
  return { ...wanted, inSequence, density, entries: records.map((record) => ({ key: keys[record], record })) };
}

/** With its label. */
export function sectorsForIndex({ entries, keyLength }: IndexPlan): number {
  return 1 + Math.ceil(entries.length / entriesPerSector(keyLength));
}

/** Adds an index to a file whose records lie in `records`, with sectors from `free`. */
export function writeIndex(
  disc: Sectors,
  free: ChainPlace,
  file: FileLabel,
  records: readonly (readonly number[])[],
  plan: IndexPlan,
): void {
  const { keyDisplacement, keyLength, density } = plan;
  const [label, ...sectors] = unlink(disc, free, END, sectorsForIndex(plan));
  const data = toAscii(" ".repeat(sectors.length * DATA));
  const perSector = entriesPerSector(keyLength);
  plan.entries.forEach(({ key, record }, at) => {
    const offset = Math.floor(at / perSector) * DATA + (at % perSector) * (keyLength + LINK);
    data.set(toAscii(key), offset);
    putLink(data, offset + keyLength, records[record - 1]?.at(-1) ?? END);
  });
  writeLinked(disc, sectors, data, END);
  const [inSequence, duplicates] = [plan.inSequence, plan.duplicates].map((isSo) => (isSo ? "Y" : "N"));
  disc.write(label, indexLabel.encode({ keyDisplacement, keyLength, density, inSequence, duplicates }));
  append(disc, { sector: label, offset: indexLabel.offsets.entries }, chainOf(sectors));
  append(disc, file.indexes, chainOf([label]));
  settleType(disc, file.sector);
}
