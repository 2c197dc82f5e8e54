import type { Part, Region } from "../../formats/access/regions.ts";
import { tile } from "../../formats/access/tiling.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { NONE, REGION_COLUMNS, type RegionKind, type VolumeModel } from "./model.ts";
import { TableWriter } from "./packing.ts";
import type { Workspace } from "./workspace.ts";

/** The last number in a name that would print the same again. */
const LAST_NUMBER = /^(.*\D)([1-9]\d{0,8})(\D*)$/s;

function splitName({ name, record }: Region): [before: string, number: number, after: string] {
  const digits = String(record);
  const at = record === undefined ? -1 : name.lastIndexOf(` ${digits}`) + 1;
  if (record !== undefined && at > 0) return [name.slice(0, at), record, name.slice(at + digits.length)];
  const match = LAST_NUMBER.exec(name);
  return match === null ? [name, NONE, ""] : [match[1], Number(match[2]), match[3]];
}

/** Gives each kind of region a number. */
export class Kinds {
  readonly list: RegionKind[] = [];
  readonly #numbers = new Map<string, number>();
  #latest = NONE;

  numberOf(region: Region, before: string, after: string): number {
    const { layout, options, swapped }: Partial<Part> = region.gap === true ? {} : region;
    const [isRecord, isGap] = [region.record !== undefined || undefined, region.gap];
    const kind = {
      before,
      after,
      role: region.role,
      file: region.file,
      isRecord,
      isGap,
      layout: layout?.name,
      options,
      swapped,
    };
    if (this.#latest !== NONE && isSameKind(this.list[this.#latest], kind)) return this.#latest;
    const key = JSON.stringify(kind);
    this.#latest = this.#numbers.get(key) ?? this.list.push(kind) - 1;
    this.#numbers.set(key, this.#latest);
    return this.#latest;
  }
}

function isSameKind(one: RegionKind, other: RegionKind): boolean {
  const isSameName = one.before === other.before && one.after === other.after && one.file === other.file;
  const isSameUse = one.role === other.role && one.isRecord === other.isRecord && one.isGap === other.isGap;
  const isSameForm = one.layout === other.layout && one.options === other.options && one.swapped === other.swapped;
  return isSameName && isSameUse && isSameForm;
}

/** Passes on the first regions as they are, and joins the later ones to their neighbours in the same file. */
function* joinedAfter(most: number, regions: Iterable<Region>, onJoining: () => void): Generator<Region> {
  let extents = 0;
  let run: { region: Region; offset: number; length: number } | undefined;
  const joined = ({ region: { role, file }, offset, length }: NonNullable<typeof run>): Region => {
    const name = `${file ?? role}: not listed one by one`;
    return { name, role, file, gap: true, extents: [{ offset, length }] };
  };
  for (const region of regions) {
    extents += region.extents.length;
    if (extents <= most) {
      yield region;
      continue;
    }
    if (run === undefined) onJoining();
    for (const { offset, length } of region.extents) {
      const isLike = run?.region.file === region.file && run?.region.role === region.role;
      if (run !== undefined && isLike && run.offset + run.length === offset) run.length += length;
      else {
        if (run !== undefined) yield joined(run);
        run = { region, offset, length };
      }
    }
  }
  if (run !== undefined) yield joined(run);
}

/** Packs the names of all the bytes of one image, and notes where its records lie. */
export function packRegions(
  medium: Medium,
  volume: number,
  regions: Iterable<Region>,
  kinds: Kinds,
  { blobs, places, limits, leftOut, advance }: Workspace,
): VolumeModel["regions"] {
  const table = new TableWriter(REGION_COLUMNS);
  const { columns } = table;
  const onJoining = (): unknown =>
    leftOut.push(`${medium.name} has over ${limits.regions} structures and records; the later ones are shown in runs.`);
  for (const region of joinedAfter(limits.regions, tile(medium, regions), onJoining)) {
    const [before, number, after] = splitName(region);
    let kind = kinds.numberOf(region, before, after);
    for (const { offset, length } of region.extents) {
      if (length === 0) continue;
      columns.offset.push(offset);
      columns.length.push(length);
      columns.kind.push(kind);
      columns.number.push(number);
      kind = NONE;
      advance(length);
    }
    const { file, record, extents } = region;
    if (file !== undefined && record !== undefined) places.note(file, record, { volume, offset: extents[0].offset });
  }
  return table.finish(blobs);
}
