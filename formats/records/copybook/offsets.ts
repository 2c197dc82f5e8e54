// Where each item lies, with slack bytes as in IBM's Enterprise COBOL Language Reference, "Slack bytes within records".
import { DEEPEST_ARRAY, LONGEST_RECORD, MOST_FIELDS } from "../layout/definition.ts";
import { refuseAt, type Warn } from "./fault.ts";
import { isNamed, type Item } from "./items.ts";
import type { CopybookOptions } from "./options.ts";
import { boundaryOf, storageOf, type Storage } from "./storage.ts";
import { quoted } from "./tokens.ts";

export interface Placed {
  readonly item: Item;
  readonly offset: number;
  /** Of one element. */
  readonly length: number;
  /** Undefined for a group. */
  readonly storage?: Storage;
  readonly members: readonly Placed[];
  /** The first of the items that share its bytes, if that is another. */
  readonly base?: Placed;
  /** The widest boundary of any item in it. */
  readonly boundary: number;
  /** How many fields it makes, with each element and each group counted. */
  readonly count: number;
}

export const endOf = ({ item, offset, length }: Placed): number => offset + length * (item.occurs?.count ?? 1);
const roundedUp = (size: number, boundary: number): number => Math.ceil(size / boundary) * boundary;

export function placedUnder(placed: Placed): Placed[] {
  return [placed, ...placed.members.flatMap(placedUnder)];
}

export class Placer {
  constructor(
    private readonly options: CopybookOptions,
    private readonly warn: Warn,
  ) {}

  /** At `from`, or after the slack bytes that its first field needs. Undefined if it takes no room. */
  place(item: Item, from: number = 0, arrays: number = 0): Placed | undefined {
    const { start, occurs, name = "FILLER" } = item;
    if (occurs !== undefined && ++arrays > DEEPEST_ARRAY)
      refuseAt(start, `OCCURS is nested past the limit of ${DEEPEST_ARRAY}`);
    const placed = item.members.length > 0 ? this.#group(item, from, arrays) : this.#elementary(item, from);
    if (placed === undefined) return undefined;
    const count = placed.count * (occurs?.count ?? 1);
    if (endOf(placed) > LONGEST_RECORD)
      refuseAt(start, `${name} takes the record past the limit of ${LONGEST_RECORD} bytes`);
    if (count > MOST_FIELDS) refuseAt(start, `${name} takes the record past the limit of ${MOST_FIELDS} fields`);
    return { ...placed, count };
  }

  #elementary(item: Item, from: number): Placed | undefined {
    const storage = storageOf(item, this.options);
    const { start, name = "FILLER" } = item;
    if (storage === undefined) {
      this.warn(start, `${name} has neither a picture nor fields under it, so it is given no bytes`);
      return undefined;
    }
    if (storage.type === "float" && item.picture !== undefined)
      this.warn(
        item.picture,
        `${name} is taken as a floating-point number of ${storage.length} bytes, whatever its picture`,
      );
    if (storage.type === "national" && item.picture !== undefined && /[VP]/.test(item.picture.word))
      this.warn(item.picture, `${name} is given as its characters, with no decimal point`);
    const boundary = boundaryOf(item, storage);
    return {
      item,
      offset: roundedUp(from, boundary),
      length: storage.length,
      storage,
      members: [],
      boundary,
      count: 1,
    };
  }

  #group(item: Item, from: number, arrays: number): Placed | undefined {
    const members: Placed[] = [];
    let area: Placed[] = [];
    let [end, boundary, count] = [from, 1, 1];
    for (const member of item.members) {
      const base = member.redefines === undefined ? undefined : this.#baseOf(member, area);
      const placed = this.place(member, base?.offset ?? end, arrays);
      if (placed === undefined) continue;
      if (base !== undefined && placed.offset !== base.offset)
        refuseAt(member.start, `SYNCHRONIZED would move ${member.name ?? "FILLER"} away from what it redefines`);
      if (base === undefined) area = [];
      area.push({ ...placed, base });
      members.push(area[area.length - 1]);
      [end, boundary, count] = [
        Math.max(end, endOf(placed)),
        Math.max(boundary, placed.boundary),
        count + placed.count,
      ];
    }
    if (members.length === 0) return undefined;
    const { offset } = members[0];
    const length = item.occurs === undefined ? end - offset : roundedUp(end - offset, boundary);
    return { item, offset, length, members, boundary, count };
  }

  /** Undefined if it redefines something outside the copybook, as its first entry may. */
  #baseOf(item: Item, area: readonly Placed[]): Placed | undefined {
    const { redefines, parent } = item;
    if (redefines === undefined || (area.length === 0 && parent?.start === item.start)) return undefined;
    const isMeant = ({ item }: Placed): boolean =>
      isNamed(item, redefines.word) || (item.name ?? "FILLER") === redefines.word;
    if (area.some(isMeant)) return area[0];
    refuseAt(
      redefines,
      `${quoted(redefines)} is not the item just before this one at its level, so it cannot be redefined here`,
    );
  }
}
