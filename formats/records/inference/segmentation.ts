// Chooses a chain of candidates that covers the record. The model is a semi-Markov conditional random field:
// a chain's probability is proportional to the exponential of the sum of its candidates' scores.
import type { Candidate } from "./candidates.ts";
import type { Lattice } from "./lattice.ts";

export interface Segment extends Candidate {
  /** The probability that a field starts and ends just here. */
  readonly probability: number;
}

/** A boundary is worth drawing if it is at least this likely. */
const WORTHWHILE = 0.4;
/** How much a field's own probability counts beside its boundaries. It keeps a chain from fields that make no sense. */
const COHERENCE = 0.03;

/** log(exp(a) + exp(b)) */
function logSum(a: number, b: number): number {
  const [high, low] = [Math.max(a, b), Math.min(a, b)];
  return high - low < 20 ? high + Math.log1p(Math.exp(low - high)) : high;
}

/** For each candidate, the logarithm of its probability: of all the chains that it is in. */
export function logProbabilities({ length, candidates }: Lattice, scores: Float64Array): Float64Array {
  const upTo = new Float64Array(length + 1).fill(-Infinity, 1);
  const onFrom = new Float64Array(length + 1).fill(-Infinity, 0, length);
  candidates.forEach(({ start, end }, index) => (upTo[end] = logSum(upTo[end], upTo[start] + scores[index])));
  for (let index = candidates.length - 1; index >= 0; index--) {
    const { start, end } = candidates[index];
    onFrom[start] = logSum(onFrom[start], scores[index] + onFrom[end]);
  }
  return scores.map(
    (score, index) => upTo[candidates[index].start] + score + onFrom[candidates[index].end] - onFrom[0],
  );
}

/** The chain that is expected to have the most right boundaries and the fewest wrong ones. */
export function bestSegments(lattice: Lattice, scores: Float64Array): Segment[] {
  const { length, candidates } = lattice;
  const logs = logProbabilities(lattice, scores);
  const boundaries = new Float64Array(length + 1);
  candidates.forEach(({ end }, index) => (boundaries[end] += Math.exp(logs[index])));

  const gains = new Float64Array(length + 1).fill(-Infinity, 1);
  const arrivals = new Array<Candidate>(length + 1);
  candidates.forEach((candidate, index) => {
    const { start, end } = candidate;
    const gain = gains[start] + boundaries[end] - WORTHWHILE + COHERENCE * logs[index];
    if (gain > gains[end]) [gains[end], arrivals[end]] = [gain, candidate];
  });

  const chosen = new Map<number, Candidate & { probability: number }>();
  for (let end = length; end > 0; end = arrivals[end].start)
    chosen.set(arrivals[end].start, { ...arrivals[end], probability: 0 });
  candidates.forEach(({ start, end }, index) => {
    const segment = chosen.get(start);
    if (segment?.end === end) segment.probability += Math.exp(logs[index]);
  });
  return joinUnknown([...chosen.values()].reverse());
}

/** Unknown bytes are proposed one at a time, and nothing says where their fields end. */
function joinUnknown(segments: readonly Segment[]): Segment[] {
  const joined: Segment[] = [];
  for (const segment of segments) {
    const previous = joined.at(-1);
    if (segment.kind !== "unknown") joined.push(segment);
    else if (previous?.kind === "unknown") joined[joined.length - 1] = { ...previous, end: segment.end };
    else joined.push({ ...segment, probability: 0 });
  }
  return joined;
}
