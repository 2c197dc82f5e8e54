// Which side of the disk each track belongs to.
import { commonest } from "../../../../codecs/commonest.ts";
import { rules, type Fault } from "../rules.ts";
import { contradict, trackPlace, type Track } from "./track.ts";

export interface Sides {
  /** Those of the flat image, in order. */
  readonly heads: readonly number[];
  /** The tracks that lie on them. */
  readonly tracks: readonly Track[];
  /** Whether one side was read twice. */
  readonly isRepeated: boolean;
  /** The side that was read, and the side that a track's sectors count for, as places in `heads`. */
  readAt(track: Track): number;
  claimedBy(track: Track): number;
}

export function usualClaim(track: Track, part: "cylinder" | "head"): number {
  const claims = track.sectors.map((sector) => sector[part]);
  const usual = commonest(claims);
  const own = claims.filter((claim) => claim === track[part]).length;
  return usual === undefined || own === usual.count ? track[part] : usual.value;
}

const mostly = <Item>(items: readonly Item[], test: (item: Item) => boolean): boolean =>
  4 * items.filter(test).length > 3 * items.length;

/** A real second side may claim head 0 too, but it has other sector numbers or other data. */
function repeatsFront(back: readonly Track[], front: readonly Track[]): boolean {
  const opposite = new Map(front.map((track) => [track.cylinder, track]));
  const sharesNumbers = ({ cylinder, numbers }: Track): boolean =>
    mostly(numbers, (number) => opposite.get(cylinder)?.numbers.includes(number) === true);
  const differs = ({ cylinder, sectors }: Track): boolean =>
    sectors.some((sector) => opposite.get(cylinder)?.sectors.some((other) => contradict(sector, other)));
  return mostly(back, (track) => usualClaim(track, "head") === 0 && sharesNumbers(track)) && !back.some(differs);
}

export function sidesOf(all: readonly Track[], faults: Fault[]): Sides {
  const found = all.filter((track) => track.numbers.length > 0);
  const on = [0, 1].map((head) => found.filter((track) => track.head === head));
  // A few tracks on the other side are misread addresses, not a second side.
  const heads = [0, 1].filter((head) => on[head].length * 8 > found.length);
  for (const track of all.filter(({ head }) => !heads.includes(head))) {
    const [rule, message] =
      track.numbers.length === 0
        ? [rules.overrun, `side ${track.head} is listed, holds nothing, and is left out`]
        : [rules.stray, `${trackPlace(track)} is on a side that the disk does not have, and is left out`];
    faults.push({ rule, at: track.at, message });
  }
  const tracks = heads.flatMap((head) => on[head]);
  const only = { heads: heads.slice(0, 1), tracks, readAt: () => 0, claimedBy: () => 0 };
  if (heads.length === 1) return { ...only, isRepeated: false };
  const note = (message: string): void =>
    void faults.push({ rule: rules.byAddress, at: on[1][0].at, message, cause: "sides" });
  if (repeatsFront(on[1], on[0])) {
    note("side 1 is side 0 read again, so the disk has one side; the better copy of each sector is used");
    return { ...only, isRepeated: true };
  }
  const claims = new Map(tracks.map((track) => [track, usualClaim(track, "head")]));
  const isSwapped = mostly(tracks, (track) => claims.get(track) === 1 - track.head) && isBalanced(claims);
  if (isSwapped) note("each side bears the other's number, and is placed by that");
  const readAt = ({ head }: Track): number => (isSwapped ? 1 - head : head);
  const claimedBy = (track: Track): number => [0, 1].find((head) => head === claims.get(track)) ?? readAt(track);
  return { heads, tracks, isRepeated: false, readAt, claimedBy: isBalanced(claims) ? claimedBy : readAt };
}

/** Head numbers say where a track belongs only if both are borne by about half of the tracks. */
function isBalanced(claims: ReadonlyMap<Track, number>): boolean {
  return [0, 1].every((head) => 5 * [...claims.values()].filter((claim) => claim === head).length >= 2 * claims.size);
}
