// Rules out nearly every place of a dump, in a few nanoseconds each.
import { readBits } from "../bytes.ts";
import { isFill, isMark, MISFIT, strengthOf, type Clue } from "./clues.ts";

export interface Search {
  /** The bits from one place to the next: a byte or a packed word. */
  readonly unit: number;
  /** The bits that the clues span. */
  readonly reach: number;
  readonly places: number;
}

/** A place is given up once its misfits weigh this much, or this much for each clue of a long structure. */
const PATIENCE = { least: 11, perClue: 0.15 } as const;
/** The clues that are tried at every place. Each is looked up by the two bytes that hold it. */
const GATES = 4;
const WIDEST_GATE = 9;

interface Gate {
  readonly offset: number;
  /** 1 for each pair of bytes in which the clue is a misfit. */
  readonly misfits: Uint8Array;
}

const OPEN_GATE: Gate = { offset: 0, misfits: new Uint8Array(2 ** 16) };

function gateOf({ bit, bits, weights }: Clue, phase: number): Gate {
  const shift = 16 - ((phase + bit) % 8) - bits;
  const [misfits, mask] = [new Uint8Array(2 ** 16), 2 ** bits - 1];
  for (let pair = 0; pair < misfits.length; pair++) if (weights[(pair >> shift) & mask] < MISFIT) misfits[pair] = 1;
  return { offset: Math.floor((phase + bit) / 8), misfits };
}

/** Calls `onPass` with each of the bytes `first`, `first + step`... at which at most half of the gates are misfits. */
function pass(
  bytes: Uint8Array,
  gates: readonly Gate[],
  first: number,
  step: number,
  end: number,
  onPass: (start: number) => void,
): void {
  const [a, b, c, d] = Array.from({ length: GATES }, (_, at) => gates.at(at) ?? OPEN_GATE);
  const allowed = Math.floor(gates.length / 2);
  const pairs = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let start = first;
  for (
    const safeEnd = Math.min(end, bytes.length - Math.max(a.offset, b.offset, c.offset, d.offset) - 1);
    start < safeEnd;
    start += step
  ) {
    const misfits =
      a.misfits[pairs.getUint16(start + a.offset)] +
      b.misfits[pairs.getUint16(start + b.offset)] +
      c.misfits[pairs.getUint16(start + c.offset)] +
      d.misfits[pairs.getUint16(start + d.offset)];
    if (misfits <= allowed) onPass(start);
  }
  if (start < end) onPass(start);
}

/** A clue as tables by value. Text meets and fails clues at random, so tests in their place would be slow. */
interface Trial {
  readonly bit: number;
  readonly bits: number;
  readonly isMark: boolean;
  /** The weight of a misfit, or 0. */
  readonly costs: Float32Array;
  /** 1 for a value that fits and is not fill. */
  readonly signs: Uint8Array;
}

function trialOf(clue: Clue): Trial {
  const { bit, bits, weights } = clue;
  const costs = weights.map((weight) => (weight < MISFIT ? weight : 0));
  const signs = Uint8Array.from(weights, (weight, value) => Number(weight > 0 && !isFill(clue, value)));
  return { bit, bits, isMark: isMark(clue), costs, signs };
}

/** Whether the misfits stay within bounds, and some mark is more than fill. The marks must come first. */
function isPromising(bytes: Uint8Array, trials: readonly Trial[], start: number, phase: number): boolean {
  let patience = Math.max(PATIENCE.least, PATIENCE.perClue * trials.length);
  let signs = 0;
  for (let at = 0; at < trials.length; at++) {
    const trial = trials[at];
    if (!trial.isMark && signs === 0) return false;
    const bit = phase + trial.bit;
    const isByte = trial.bits === 8 && (bit & 7) === 0;
    const value = isByte ? bytes[start + (bit >>> 3)] : readBits(bytes, start * 8 + bit, trial.bits);
    if ((patience += trial.costs[value]) <= 0) return false;
    signs += trial.signs[value];
  }
  return signs > 0;
}

/** Calls `onFound` with each place that is worth weighing in full, in no set order. */
export function sift(
  bytes: Uint8Array,
  given: readonly Clue[],
  { unit, reach, places }: Search,
  onFound: (place: number) => void,
): void {
  const clues = given.toSorted((a, b) => Number(isMark(b)) - Number(isMark(a)) || strengthOf(b) - strengthOf(a));
  const strongest = clues.filter(({ bits }) => bits <= WIDEST_GATE).slice(0, GATES);
  const trials = clues.map(trialOf);
  // Every other packed word starts in the middle of a byte.
  const [phases, step] = unit === 8 ? [[0], 1] : [[0, 4], 9];
  for (const phase of phases) {
    let runEnd = 0;
    const gates = strongest.map((clue) => gateOf(clue, phase));
    pass(bytes, gates, phase === 0 ? 0 : 4, step, Math.floor((places * unit) / 8), (start) => {
      if (runEnd <= start) for (runEnd = start + 1; runEnd < bytes.length && bytes[runEnd] === bytes[start];) runEnd++;
      // One value throughout is fill, whatever the value.
      if ((runEnd - start) * 8 >= reach) return;
      if (isPromising(bytes, trials, start, phase)) onFound((start * 8 + phase) / unit);
    });
  }
}
