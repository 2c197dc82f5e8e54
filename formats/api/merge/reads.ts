// The reads that take part in a merge.
import { compareBytes } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { SlidingWindow } from "../../media/containers/window.ts";
import { hasComment, OWN_COMMENT } from "../../media/image-label.ts";
import type { ImageLabel, Medium } from "../../media/medium.ts";
import type { ByteSource } from "../../media/source.ts";

/** Each is compared with each. */
const MOST_READS = 64;
const STEP = 1 << 16;
/** What `openImage` calls an image that is given no name. */
const UNNAMED = "image";

function compareSources(one: ByteSource, other: ByteSource): number {
  const [own, others] = [new SlidingWindow(one), new SlidingWindow(other)];
  let order = other.size - one.size;
  for (let at = 0; order === 0 && at < one.size; at += STEP)
    order = compareBytes(own.read(at, STEP), others.read(at, STEP));
  return order;
}

export function haveSameData(one: Medium, other: Medium): boolean {
  return compareSources(one.payload, other.payload) === 0;
}

function isSameFile(one: Medium, other: Medium): boolean {
  if (one.payload === other.payload) return true;
  return (
    one.name === other.name &&
    one.name !== UNNAMED &&
    haveSameData(one, other) &&
    compareSources(one.file, other.file) === 0
  );
}

/** Each file once, under a name of its own. */
export function distinctReads(given: readonly Medium[]): { media: Medium[]; warnings: string[] } {
  if (given.length < 2 || given.length > MOST_READS)
    throw new UsageError(
      `a merge takes 2 to ${MOST_READS} reads of one medium, not ${given.length}; "platter image" copies one`,
    );
  const once = given.filter((medium, index) => !given.slice(0, index).some((other) => isSameFile(medium, other)));
  const repeated = new Set(
    given.filter((medium, index) => !once.includes(medium) || given.indexOf(medium) < index).map(({ name }) => name),
  );
  const media = once.map((medium, index) => {
    const isShared = once.some((other) => other !== medium && other.name === medium.name);
    return isShared ? { ...medium, name: `${medium.name} (${index + 1})` } : medium;
  });
  return { media, warnings: Array.from(repeated, (name) => `${name} is given more than once, and counts once`) };
}

/** The least damaged first, and then by what they hold, so that the order in which they were given changes nothing. */
export function inFixedOrder(media: readonly Medium[]): Medium[] {
  const faults = (medium: Medium): number => medium.flaws.length + medium.findings().length;
  return media.toSorted(
    (left, right) =>
      faults(left) - faults(right) ||
      compareSources(left.payload, right.payload) ||
      compareSources(left.file, right.file),
  );
}

/** Every different comment, the oldest first, under the oldest date. */
export function unitedLabel(media: readonly Medium[]): ImageLabel {
  const labels = media.flatMap(({ label }) => label ?? []);
  const age = ({ date = "unknown", comment }: ImageLabel): string => `${date} ${comment}`;
  labels.sort((left, right) => (age(left) < age(right) ? -1 : 1));
  const comments = new Set(labels.filter(hasComment).map(({ comment }) => comment));
  const date = labels.at(0)?.date;
  return { comment: [...comments].join("\n\n") || OWN_COMMENT, ...(date !== undefined && { date }) };
}
