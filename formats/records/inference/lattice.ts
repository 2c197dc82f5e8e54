// The candidates of a record with the clues that bear on them, and the score that weights give each.
import type { Key } from "../../access/keys.ts";
import { candidatesIn, KINDS, type Candidate, type Kind, type Shape } from "./candidates.ts";
import { COLUMN_CLUES, SEAM_CLUES } from "./clues.ts";
import { Seam } from "./seam.ts";
import type { Survey } from "./survey.ts";

/** For each feature, its weight in each of the `KINDS`. */
export type Weights = Readonly<Record<string, readonly number[]>>;

/** Where in a field a clue counts: in its first column, its last, each of them, or each seam across which it runs. */
export const PLACES = ["first", "last", "each", "across"] as const;
type Place = (typeof PLACES)[number];

export interface Lattice {
  readonly length: number;
  readonly candidates: readonly Candidate[];
  /** For each clue, its value in each column, or in the seam before it. */
  readonly clues: Readonly<Record<Place, ReadonlyMap<string, Float32Array>>>;
}

/** People choose some lengths more often than others. */
function lengthClass(length: number): string {
  if (length <= 12 || length === 15 || length === 16) return String(length);
  if (length > 60) return length % 10 === 0 ? "longTens" : "long";
  if (length % 5 === 0) return length % 10 === 0 ? "tens" : "fives";
  return length % 2 === 0 ? "even" : "odd";
}

/** Each name is made once, since there may be a million candidates. */
const lengthFeatures: string[] = [];
const shapeFeatures: Partial<Record<Shape, string>> = {};

/** The features that a candidate has as a whole. */
export function wholeFeatures({ start, end, shape }: Candidate): [string, string] {
  return [
    (lengthFeatures[end - start] ??= `length ${lengthClass(end - start)}`),
    (shapeFeatures[shape] ??= `shape ${shape}`),
  ];
}

export function latticeOf(survey: Survey, keys: readonly Key[]): Lattice {
  const { columns } = survey;
  const { length } = columns;
  const keyEdges = new Set(
    keys.flatMap(({ items }) => items.flatMap(({ offset, length }) => [offset, offset + length])),
  );
  const table = (clues: object): Map<string, Float32Array> =>
    new Map(Object.keys(clues).map((name) => [name, new Float32Array(length)]));
  const [edge, each, across] = [table(COLUMN_CLUES), table(COLUMN_CLUES), table(SEAM_CLUES)];
  columns.forEach((column, at) => {
    for (const [name, values] of edge) values[at] = Number(COLUMN_CLUES[name](column));
    // More of the same padding says nothing, and over a long stretch the least weight would add up to a verdict.
    if (column.isBlank && column.original === columns[at - 1]?.original && !keyEdges.has(at)) return;
    for (const [name, values] of each) values[at] = Number(COLUMN_CLUES[name](column));
    if (at === 0) return;
    const seam = new Seam(survey, at, keyEdges.has(at));
    for (const [name, values] of across) values[at] = Number(SEAM_CLUES[name](seam));
  });
  return { length, candidates: candidatesIn(survey), clues: { first: edge, last: edge, each, across } };
}

function scorerOf(lattice: Lattice, weights: Weights, kind: Kind): (candidate: Candidate) => number {
  const index = KINDS.indexOf(kind);
  const [first, last, each, across] = PLACES.map((place) => {
    const sums = new Float64Array(lattice.length);
    for (const [name, values] of lattice.clues[place]) {
      const weight = weights[`${place} ${name}`]?.[index] ?? 0;
      if (weight !== 0) for (let at = 0; at < sums.length; at++) sums[at] += weight * values[at];
    }
    return sums;
  });
  // As running totals, these two give the sum over any field in one step.
  for (const sums of [each, across]) for (let at = 1; at < sums.length; at++) sums[at] += sums[at - 1];
  return (candidate) => {
    const { start, end } = candidate;
    const [length, shape] = wholeFeatures(candidate);
    const whole = (weights[length]?.[index] ?? 0) + (weights[shape]?.[index] ?? 0);
    const within = each[end - 1] - (start === 0 ? 0 : each[start - 1]) + across[end - 1] - across[start];
    return whole + first[start] + last[end - 1] + within;
  };
}

/** For each candidate, the logarithm of the odds that it adds to a layout. */
export function scoresIn(lattice: Lattice, weights: Weights): Float64Array {
  const scorers = Object.fromEntries(KINDS.map((kind) => [kind, scorerOf(lattice, weights, kind)]));
  const scores = new Float64Array(lattice.candidates.length);
  lattice.candidates.forEach((candidate, index) => (scores[index] = scorers[candidate.kind](candidate)));
  return scores;
}
