import { isFilledWith, readUint } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { vtocRecord } from "../layouts/vtoc-record.ts";
import {
  formatFault,
  GRANULE,
  isOrganisation,
  MOST_EXTENTS,
  MOST_SECTIONS,
  SECTOR,
  type RecordFormat,
} from "./blocking.ts";
import { isWellFormed, nameFrom } from "./names.ts";
import { FREE, USED } from "./record-file.ts";
import { endOf, type SectorRun } from "./sector-runs.ts";
import { SPACE } from "./slots.ts";

export const VTOC_RECORDS_PER_SECTOR = Math.floor(SECTOR / vtocRecord.size);

export type VtocField = keyof typeof vtocRecord.fields;
type TextField = "name" | "organisation" | "created" | "retention";

/** A VTOC record as it is stored, with its address on the volume. */
export type Entry = { readonly address: number } & {
  [Field in VtocField]: Field extends TextField ? string : number;
};

const { offsets, sizes } = vtocRecord;

function readEntry(sector: Uint8Array, at: number, address: number, charset: Charset): Entry {
  const number = (field: VtocField): number => readUint(sector, at + offsets[field], sizes[field]);
  const text = (field: TextField): string =>
    charset.decode(sector, at + offsets[field], at + offsets[field] + sizes[field]).replace(/ +$/, "");
  return {
    address,
    name: nameFrom(text("name"), charset),
    section: number("section"),
    extent: number("extent"),
    length: number("length"),
    base: number("base"),
    lrn: number("lrn"),
    recordLength: number("recordLength"),
    blocking: number("blocking"),
    organisation: text("organisation"),
    created: text("created"),
    retention: text("retention"),
    indexes: number("indexes"),
    keyAddress: number("keyAddress"),
    extents: number("extents"),
    status: number("status"),
  };
}

/** All six records of a VTOC sector, used or not. */
export function entriesIn(sector: Uint8Array, number: number, charset: Charset): Entry[] {
  return Array.from({ length: VTOC_RECORDS_PER_SECTOR }, (_, index) => {
    const at = index * vtocRecord.size;
    return readEntry(sector, at, number * SECTOR + at, charset);
  });
}

/** The bytes of an unused VTOC record: a blank name, and zeroes. */
export function unusedEntry(): Uint8Array {
  return new Uint8Array(vtocRecord.size).fill(SPACE, offsets.name, offsets.name + sizes.name);
}

/** The entry's format, if the manual allows it. Nothing is known of a B-file's, so it is always read by the sector. */
export function legalFormat({ organisation, recordLength, blocking }: Entry): RecordFormat | undefined {
  if (!isOrganisation(organisation)) return undefined;
  if (organisation === "B") return { organisation, recordLength: SECTOR, blocking: 1 };
  const format = { organisation, recordLength, blocking };
  return formatFault(format) === undefined ? format : undefined;
}

/** No volume comes near this many sectors. */
const BEYOND_ANY_VOLUME = 2 ** 23;

export function isPlausibleSpan(span: SectorRun): boolean {
  return span.base > 0 && span.length > 0 && span.base % GRANULE === 0 && endOf(span) < BEYOND_ANY_VOLUME;
}

/** How many of an entry's six traits are unlike any file's. One may be a damaged field; several mean it is no entry. */
export function oddities(entry: Entry): number {
  const traits = [
    isWellFormed(entry.name),
    entry.section < MOST_SECTIONS,
    entry.extent < MOST_EXTENTS,
    isPlausibleSpan(entry),
    legalFormat(entry) !== undefined,
    entry.status === USED || entry.status === FREE,
  ];
  return traits.filter((holds) => !holds).length;
}

/** Whether most of a sector's six places hold an unused record, or one with small numbers where a VTOC's has them. */
export function isVtocSector(sector: Uint8Array): boolean {
  let shaped = 0;
  for (let at = 0; at + vtocRecord.size <= SECTOR; at += vtocRecord.size) {
    const hasSmallNumbers =
      sector[at + offsets.section] === 0 &&
      sector[at + offsets.extent] === 0 &&
      sector[at + offsets.length] === 0 &&
      sector[at + offsets.base] === 0;
    if (!hasSmallNumbers) continue;
    const status = sector[at + offsets.status];
    const isUnused = status === FREE && isFilledWith(sector, SPACE, at + offsets.name, at + offsets.name + sizes.name);
    const isFile =
      sector[at + offsets.name] > SPACE && isOrganisation(String.fromCharCode(sector[at + offsets.organisation]));
    if (isUnused || (isFile && (status === USED || status === FREE))) shaped++;
  }
  return shaped > VTOC_RECORDS_PER_SECTOR / 2;
}
