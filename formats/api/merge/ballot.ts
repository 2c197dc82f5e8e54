// The terms in which one sector, block or tape mark is decided. Each of these is a unit; reads are known by number.
import { equalBytes } from "../../../codecs/bytes.ts";
import type { MergeReason } from "./report.ts";

/** What one read has of a unit. A read that lacks the unit has no copy. */
export interface Copy {
  readonly read: number;
  readonly bytes: Uint8Array;
  /** `unmarked` comes from a container that would not say if it were bad. */
  readonly state: "good" | "unmarked" | "bad";
  readonly isDeleted?: boolean;
}

/** One thing that the merged image might have in a unit's place. */
export interface Version {
  /** Undefined for nothing: a missing sector, or a block that is left out. */
  readonly bytes: Uint8Array | undefined;
  readonly from: readonly number[];
  readonly isComposed?: boolean;
  readonly isBad?: boolean;
}

export interface Ballot {
  /** The likeliest first. The volume's checks may choose another. */
  readonly versions: readonly Version[];
  readonly reason: MergeReason;
  readonly certainty: "settled" | "doubtful" | "tie";
}

export function settled(version: Version, reason: MergeReason): Ballot {
  return { versions: [version], reason, certainty: "settled" };
}

export function readsOf(copies: readonly Copy[]): number[] {
  return copies.map(({ read }) => read);
}

/** The copies that have the same bytes, together; the largest group first. */
export function groupsOf(copies: readonly Copy[]): Copy[][] {
  const groups: Copy[][] = [];
  for (const copy of copies) {
    const group = groups.find(([first]) => equalBytes(first.bytes, copy.bytes));
    if (group === undefined) groups.push([copy]);
    else group.push(copy);
  }
  return groups.sort((left, right) => right.length - left.length);
}

/** Whether every read has the unit, alike and without an error. */
export function isAgreed(copies: readonly Copy[], reads: number): boolean {
  const isLikeFirst = (copy: Copy, index: number): boolean =>
    copy.state !== "bad" && (index === 0 || equalBytes(copy.bytes, copies[0].bytes));
  return copies.length === reads && copies.every(isLikeFirst);
}

/** An unmarked copy with the very bytes that another read got with an error is no better than that. */
export function withBadBytesMarked(copies: readonly Copy[]): readonly Copy[] {
  const bad = copies.filter(({ state }) => state === "bad");
  if (bad.length === 0) return copies;
  const isTainted = ({ state, bytes }: Copy): boolean =>
    state === "unmarked" && bad.some((other) => equalBytes(other.bytes, bytes));
  return copies.map((copy) => (isTainted(copy) ? { ...copy, state: "bad" } : copy));
}

/** The copies without an error, or else all of them. */
export function bestOf(copies: readonly Copy[]): readonly Copy[] {
  const sound = copies.filter(({ state }) => state !== "bad");
  return sound.length > 0 ? sound : copies;
}

export function differingBytes(one: Uint8Array, other: Uint8Array): number {
  const shared = Math.min(one.length, other.length);
  let count = Math.max(one.length, other.length) - shared;
  for (let at = 0; at < shared; at++) if (one[at] !== other[at]) count++;
  return count;
}
