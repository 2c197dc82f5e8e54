// The oracle: how a mutant's files differ from the sound ones, in the ways that must never pass unsaid.
import type { FileContents } from "./contents.ts";

export interface Change {
  kind: "gone" | "fewer" | "more" | "lengths" | "order" | "index order";
  before: FileContents;
  after: FileContents | undefined;
}

const same = (left: unknown, right: unknown) => JSON.stringify(left) === JSON.stringify(right);

function kindOf({ records: before = [], orders }: FileContents, after: FileContents): Change["kind"] | undefined {
  const now = after.records ?? [];
  if (now.length !== before.length) return now.length < before.length ? "fewer" : "more";
  const [digests, digestsNow] = [before, now].map((records) => records.map(({ digest }) => digest));
  const isMoved = !same(digests, digestsNow) && same(digests.toSorted(), digestsNow.toSorted());
  if (isMoved || now.some(({ number }, at) => number !== before[at].number)) return "order";
  if (now.some(({ length }, at) => length !== before[at].length)) return "lengths";
  return same(digests, digestsNow) && !same(orders, after.orders) ? "index order" : undefined;
}

/** A file whose name is spoilt is known by its place among those that have new names. */
export function changesBetween(before: FileContents[], after: FileContents[]): Change[] {
  const renamed = after.filter(({ name }) => !before.some((file) => file.name === name));
  return before.flatMap((file): Change[] => {
    const twin = renamed.findIndex((other) => same(other.records, file.records));
    const now = after.find(({ name }) => name === file.name) ?? renamed.splice(Math.max(twin, 0), 1).at(0);
    const kind = now === undefined ? "gone" : kindOf(file, now);
    return kind === undefined ? [] : [{ kind, before: file, after: now }];
  });
}

export const sizeOf = (file: FileContents | undefined) =>
  (file?.records ?? []).reduce((sum, { length }) => sum + length, 0);

/** Whether a change costs a user's records, or bytes of them. */
export function isLoss({ kind, before, after }: Change) {
  if (before.isPart || before.records?.length === 0) return false;
  return kind === "gone" || kind === "fewer" || (kind === "lengths" && sizeOf(after) < sizeOf(before));
}

export const changeText = ({ kind, before, after }: Change) =>
  `${before.name}: ${kind} (${before.records?.length} records, now ${after?.records?.length ?? "none"})`;
