// Decides a column of a tape: what its block holds, and whether it is on the tape at all.
import { equalBytes } from "../../../codecs/bytes.ts";
import { bestOf, settled, type Ballot, type Copy, type Version } from "./ballot.ts";
import { vote } from "./vote.ts";

function isPartOf(short: Uint8Array, long: Uint8Array): boolean {
  const ends = [long.subarray(0, short.length), long.subarray(long.length - short.length)];
  return ends.some((end) => equalBytes(end, short));
}

/** A good copy may be the mere start of a block that another read has whole, though with an error. */
function withStumpsMarked(copies: readonly Copy[], usualLengths: readonly number[]): Copy[] {
  const isUsual = ({ bytes }: Copy): boolean => usualLengths.includes(bytes.length);
  const isStump = (copy: Copy): boolean =>
    !isUsual(copy) &&
    copies.every((other) => other === copy || other.state === "bad") &&
    copies.some(
      (other) => isUsual(other) && other.bytes.length > copy.bytes.length && isPartOf(copy.bytes, other.bytes),
    );
  return copies.map((copy) => (isStump(copy) ? { ...copy, state: "bad" } : copy));
}

/** `usualLengths` are those of the blocks on either side. */
export function voteOnBlock(copies: readonly Copy[], usualLengths: readonly number[]): Ballot {
  const voters = bestOf(withStumpsMarked(copies, usualLengths));
  const lengths = [...new Set(voters.map(({ bytes }) => bytes.length))];
  if (lengths.length === 1) return vote(voters);
  const ofLength = (length: number): Copy[] => voters.filter(({ bytes }) => bytes.length === length);
  const support = (length: number): number => ofLength(length).length;
  const usualness = (length: number): number => Number(usualLengths.includes(length));
  lengths.sort((left, right) => support(right) - support(left) || usualness(right) - usualness(left) || right - left);
  const [length, rival] = lengths;
  const [first, ...others] = lengths.map((each) => vote(ofLength(each)));
  const versions = [first, ...others].flatMap((ballot) => ballot.versions);
  if (first.certainty === "tie") return { ...first, versions };
  const [{ bytes: taken }] = ofLength(length);
  const longer = voters.filter(({ bytes }) => bytes.length > length);
  if (support(length) > support(rival)) {
    // Reads may well stop at the same bad spot.
    const mayBeStump = usualness(length) === 0 && longer.some(({ bytes }) => isPartOf(taken, bytes));
    return mayBeStump ? { versions, reason: "majority", certainty: "doubtful" } : { ...first, reason: "majority" };
  }
  const isExplained = voters.every(({ bytes }) =>
    bytes.length > length ? isPartOf(taken, bytes) : isPartOf(bytes, taken),
  );
  if (!isExplained) return { versions, reason: "none", certainty: "tie" };
  const isPlain = longer.length === 0 && usualness(length) > usualness(rival);
  return isPlain ? settled(first.versions[0], "length") : { versions, reason: "length", certainty: "doubtful" };
}

/** What is known of an item that some reads lack. */
export interface Absence {
  /** The reads that pass the place without it. One that has lost a whole stretch there has no say. */
  readonly against: readonly number[];
  /**
   * - `piece`: the rest of a block that these reads have split.
   * - `repeat`: the same as the block next to it.
   * - `usual`: a block of the length of one next to it.
   * - `closing`: a tape mark with no block after it.
   */
  readonly kind: "noise" | "piece" | "repeat" | "usual" | "odd" | "mark" | "closing";
}

/** A drive drops blocks far more often than it invents them, so a likely block stays even against a majority. */
export function voteOnPresence(contents: Ballot, copies: readonly Copy[], { against, kind }: Absence): Ballot {
  const lead = copies.length - against.length;
  if (against.length === 0 || (lead > 0 && kind !== "repeat")) return contents;
  const nothing: Version = { bytes: undefined, from: against };
  const leftOut = (reason: Ballot["reason"]): Ballot => ({
    versions: [nothing, ...contents.versions],
    reason,
    certainty: "doubtful",
  });
  const kept: Ballot = {
    ...contents,
    versions: [...contents.versions, nothing],
    certainty: contents.certainty === "tie" ? "tie" : "doubtful",
  };
  switch (kind) {
    case "closing":
      return lead < 0 ? settled(nothing, "majority") : contents;
    case "noise":
      return lead < 0 ? settled(nothing, "noise") : leftOut("noise");
    case "piece":
      return leftOut("length");
    case "repeat":
      // Among identical blocks nothing shows which one a read lacks, so even a majority may have miscounted.
      if (lead === 0) return { ...kept, reason: "none", certainty: "tie" };
      return lead > 0 ? { ...kept, reason: "majority" } : leftOut("majority");
    case "usual":
      return kept;
    default:
      return lead < 0 ? leftOut("majority") : kept;
  }
}
