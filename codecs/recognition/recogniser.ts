// Finds a structure among other bytes. docs/guides/control-blocks.md gives the method.
import { readBits } from "../bytes.ts";
import type { LayoutOptions } from "../cursor.ts";
import { UsageError } from "../errors.ts";
import type { Layout } from "../layout.ts";
import { cluesOf, isFill, isMark, MISFIT, sampleBytes, strengthOf, type Clue } from "./clues.ts";
import { sift } from "./sieve.ts";
import { valuePotential, weighValue } from "./values.ts";

export interface Verdict {
  /** In bits: how much likelier these bytes are as the structure than as random data. */
  readonly score: number;
  /** From 0.5 for a sighting that only just counts, up to 1. */
  readonly confidence: number;
  /** The fields that hold something else than the declaration expects. */
  readonly misfits: readonly string[];
}

interface Tally {
  score: number;
  /** The part of the score that ordinary memory would not give. */
  marks: number;
  /** The part that constants and codes give. However much else fits, they must not speak against it. */
  codes: number;
  readonly misfits: Set<string>;
}

/** Random data then gives a false sighting in one scan of 64 at most. */
const MARGIN = 6;
/** What must come from marks: a share of what the sample gives, or else of what they can give. */
const MARKS = { share: 0.4, least: 7, mostAssumed: 50 } as const;
/** A misfit counts this many times against the marks, since data of a like kind has most of the rest right. */
const MISFIT_AS_MARK = 2;
/** Any text may hold a short number, so in judging a declaration its digits count only this much. */
const DIGIT_SHARE = 0.1;
/** The most that the third and later of a run of one value can give. */
const IN_A_RUN = 2;

/** An array's later items may all be empty, so they promise nothing. */
function strengthIn(clues: readonly Clue[], kind: Clue["kind"]): number {
  return clues.reduce((sum, clue) => sum + (clue.kind === kind && !clue.isLaterItem ? strengthOf(clue) : 0), 0);
}

function add(tally: Tally, path: string, weight: number, isTelling: boolean): void {
  tally.score += weight;
  tally.marks += weight < MISFIT ? MISFIT_AS_MARK * weight : isTelling ? weight : 0;
  if (weight < MISFIT) tally.misfits.add(path);
}

export class Recogniser {
  readonly #clues: readonly Clue[];
  /** What a decoded value may still add. */
  readonly #fromValue: number;
  readonly #neededScore: number;
  readonly #neededMarks: number;
  /** The bits of a byte or a word: a structure may start at each. */
  readonly #unit: number;

  /** `places` is the number of bytes or words that will be tried. Refuses a structure that cannot stand out among them. */
  constructor(
    private readonly layout: Layout,
    options: LayoutOptions,
    places: number,
  ) {
    this.#clues = cluesOf(layout, options);
    this.#fromValue = valuePotential(layout.root);
    this.#unit = layout.declaration.words === undefined ? 8 : 36;
    const [codes, digits, text] = (["code", "digit", "text"] as const).map((kind) => strengthIn(this.#clues, kind));
    this.#neededScore = Math.log2(Math.max(places, 1)) + MARGIN;
    // A scan that would miss the declaration's own sample promises nothing.
    const sample = sampleBytes(layout, options);
    const best = sample ? this.#tally(sample, 0) : { marks: Infinity, score: codes + digits + text };
    const usualMarks = sample ? best.marks : Math.min(codes + digits, MARKS.mostAssumed);
    this.#neededMarks = Math.max(MARKS.least, usualMarks * MARKS.share);
    const isMarked = codes + digits * DIGIT_SHARE >= MARKS.least && best.marks >= this.#neededMarks;
    if (isMarked && best.score + this.#fromValue >= this.#neededScore) return;
    const cause = isMarked
      ? "in a dump of this size, its constants and codes would turn up by chance"
      : "it has too few constants, codes or digits at fixed places";
    throw new UsageError(`${layout.name} has too little to recognise it by: ${cause}. Give its --address or --offset`);
  }

  /** The places worth decoding, among the first `count` bytes or packed words. */
  candidates(bytes: Uint8Array, count: number): number[] {
    const reach = Math.max(this.layout.root.bits ?? 0, ...this.#clues.map(({ bit, bits }) => bit + bits));
    const found: number[] = [];
    sift(
      bytes,
      this.#clues,
      { unit: this.#unit, reach, places: count - Math.ceil(reach / this.#unit) + 1 },
      (place) => {
        const { score, marks, codes } = this.#tally(bytes, place);
        if (score + this.#fromValue >= this.#neededScore && marks >= this.#neededMarks && codes >= 0) found.push(place);
      },
    );
    return found.sort((one, other) => one - other);
  }

  /** Whether a candidate is the structure, now that its value is known. */
  verdict(bytes: Uint8Array, place: number, value: unknown): Verdict | undefined {
    const tally = this.#tally(bytes, place);
    for (const { path, weight } of weighValue(this.layout.root, value)) add(tally, path, weight, true);
    const { score, marks, misfits } = tally;
    const lead = Math.min(score - this.#neededScore, marks - this.#neededMarks);
    const confidence = 0.5 + 0.5 * (1 - 2 ** (-lead / 2)) * 0.7 ** misfits.size;
    return lead < 0 ? undefined : { score, confidence, misfits: [...misfits] };
  }

  /** Fields of fill, text and long runs are common in memory, so as marks they can only count against a place. */
  #tally(bytes: Uint8Array, place: number): Tally {
    const clues = this.#clues;
    const values = clues.map(({ bit, bits }) => readBits(bytes, place * this.#unit + bit, bits));
    const tally = { score: 0, marks: 0, codes: 0, misfits: new Set<string>() };
    const setFields = new Set(
      clues.filter((clue, at) => !isFill(clue, values[at]) && clue.weights[values[at]] > 0).map(({ path }) => path),
    );
    for (const [at, clue] of clues.entries()) {
      const [value, weight] = [values[at], clue.weights[values[at]]];
      const isRepeat =
        value === values[at - 1] && value === values[at - 2] && clues[at - 2].bit + 2 * clue.bits === clue.bit;
      const isRun = isRepeat && (clue.kind !== "code" || clue.path === clues[at - 2].path);
      const isSet = clue.kind === "code" ? setFields.has(clue.path) : !isFill(clue, value);
      add(tally, clue.path, isRun ? Math.min(weight, IN_A_RUN) : weight, isMark(clue) && isSet && !isRun);
      if (clue.kind === "code") tally.codes += weight < MISFIT ? MISFIT_AS_MARK * weight : weight;
    }
    return tally;
  }
}
