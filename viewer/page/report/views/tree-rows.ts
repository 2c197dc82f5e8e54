// The structure tree as numbered rows: groups, the regions of the open groups, and the fields of one region.
import { lastAtMost } from "../../../../codecs/bisect.ts";
import { NONE, type RegionKind } from "../../../report/model.ts";
import type { UnpackedImage } from "../data/image.ts";
import type { Structure } from "../data/structure.ts";
import { ROLE_NAMES } from "./map-key.ts";

/** A file, or all of one role that lies outside the files. */
export interface Group {
  readonly name: string;
  readonly image: UnpackedImage;
  /** Of its first region that is not a label. */
  kind: RegionKind;
  readonly regions: number[];
  bytes: number;
  isOpen: boolean;
}

export interface TreeRow {
  readonly group: Group;
  readonly region?: number;
  readonly field?: number;
}

export interface Unfolded {
  readonly group: Group;
  readonly region: number;
  readonly structure: Structure;
}

function groupsOf(image: UnpackedImage, prefix: string, byKind: Map<RegionKind, Group>): Group[] {
  const groups = new Map<string, Group>();
  for (const [kind, { bytes }] of [...image.census].sort(([, left], [, right]) => left.first - right.first)) {
    const key = kind.file === undefined ? kind.role : `file ${kind.file}`;
    const name = prefix + (kind.file ?? ROLE_NAMES[kind.role]);
    const group = groups.get(key) ?? { name, image, kind, regions: [], bytes: 0, isOpen: false };
    if (group.kind.role === "system") group.kind = kind;
    group.bytes += bytes;
    groups.set(key, group);
    byKind.set(kind, group);
  }
  const byNumber = image.regions.kinds.map((kind) => byKind.get(kind));
  image.regions.columns.kind.forEach((kind, region) => kind !== NONE && byNumber[kind]?.regions.push(region));
  return [...groups.values()];
}

export class TreeRows {
  /** The one region whose fields are listed. */
  unfolded: Unfolded | undefined;
  readonly #groups: readonly Group[];
  readonly #groupsByKind: readonly Map<RegionKind, Group>[];
  /** The row of each group, and then the count of all rows. */
  #starts: number[] = [0];

  constructor(images: readonly UnpackedImage[]) {
    this.#groupsByKind = images.map(() => new Map());
    this.#groups = images.flatMap((image) => {
      const prefix = images.length === 1 ? "" : `${image.model.summary.name || image.model.image}: `;
      return groupsOf(image, prefix, this.#groupsByKind[image.volume]);
    });
  }

  groupOf(image: UnpackedImage, region: number): Group {
    return this.#groupsByKind[image.volume].get(image.regions.kindOf(region)) ?? this.#groups[0];
  }

  /** Numbers the rows anew, after anything was opened or closed, and returns their count. */
  renumber(): number {
    let count = 0;
    const sizeOf = (group: Group): number =>
      1 + (group.isOpen ? group.regions.length + this.#fieldsIn(group).count : 0);
    this.#starts = [0, ...this.#groups.map((group) => (count += sizeOf(group)))];
    return count;
  }

  at(row: number): TreeRow {
    const position = lastAtMost(this.#groups.length, (at) => this.#starts[at], row);
    const group = this.#groups[position];
    const [inside, { after, count }] = [row - this.#starts[position] - 1, this.#fieldsIn(group)];
    if (inside < 0) return { group };
    if (inside > after && inside <= after + count)
      return { group, region: group.regions[after], field: inside - after - 1 };
    return { group, region: group.regions[inside > after ? inside - count : inside] };
  }

  rowOf({ group, region, field }: TreeRow): number {
    const start = this.#starts[this.#groups.indexOf(group)];
    if (region === undefined) return start;
    const [position, { after, count }] = [this.#positionOf(group, region), this.#fieldsIn(group)];
    return start + 1 + position + (position > after ? count : 0) + (field === undefined ? 0 : field + 1);
  }

  #positionOf({ regions }: Group, region: number): number {
    return lastAtMost(regions.length, (at) => regions[at], region);
  }

  /** How many fields a group lists, and after which of its regions. */
  #fieldsIn(group: Group): { after: number; count: number } {
    const { unfolded } = this;
    if (unfolded?.group !== group) return { after: 0, count: 0 };
    return { after: this.#positionOf(group, unfolded.region), count: unfolded.structure.fields.length };
  }
}
