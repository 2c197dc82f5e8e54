// node scripts/run.js test/bench/train-inference.ts
// Rewrites the weights of inference, by making the true layouts of generated files as probable as they can be.
import { writeFileSync } from "node:fs";
import { KINDS, type Candidate } from "../../formats/records/inference/candidates.ts";
import { latticeOf, PLACES, scoresIn, wholeFeatures, type Lattice } from "../../formats/records/inference/lattice.ts";
import { bestSegments, logProbabilities } from "../../formats/records/inference/segmentation.ts";
import { surveyOf } from "../../formats/records/inference/survey.ts";
import { accuracyOf, averaged } from "../support/business/accuracy.ts";
import { businessFile, SEEDS, type TrueField } from "../support/business/file.ts";

const [TRAINING_FILES, TUNING_FILES, PASSES] = [4000, 300, 4];
const RATE = 0.7;
/** Draws every weight towards 0, so that a clue must earn its place. */
const SHRINKAGE = 0.0015;

type Table = Record<string, number[]>;
const rowOf = (table: Table, feature: string) => (table[feature] ??= KINDS.map(() => 0));

interface Example {
  readonly lattice: Lattice;
  readonly fields: readonly TrueField[];
  /** For each candidate, whether it agrees with the true layout. */
  readonly isRight: readonly boolean[];
}

/** A field's own candidate; failing that, any of its extent; failing that, whatever lies within it. */
function rightOnes(candidates: readonly Candidate[], { offset, length, kind }: TrueField) {
  const within = candidates.filter(({ start, end }) => start >= offset && end <= offset + length);
  const whole = within.filter(({ start, end }) => end - start === length);
  const known = whole.filter((candidate) => candidate.kind !== "unknown");
  const isCharacters = ["text", "moment", "signed", "edited"].includes(kind);
  const ofKind = (wanted: string) => known.filter((candidate) => candidate.kind === wanted);
  const choices =
    kind === "unknown"
      ? [within.filter((candidate) => candidate.kind === "unknown")]
      : [
          ofKind("filler"),
          kind === "text" ? ofKind("digits") : [],
          ofKind(kind),
          isCharacters ? ofKind("digits") : [],
          known,
          within,
        ];
  return choices.find(({ length }) => length > 0) ?? [];
}

function exampleOf(seed: number): Example {
  const { records, charset, fields, keys } = businessFile(seed);
  const lattice = latticeOf(surveyOf(records, charset), keys);
  const right = new Set(fields.flatMap((field) => rightOnes(lattice.candidates, field)));
  return { lattice, fields, isRight: lattice.candidates.map((candidate) => right.has(candidate)) };
}

/** Of the true layout's log-probability: each feature as the true layout has it, less as the model expects it. */
function gradientOf({ lattice, isRight }: Example, weights: Table): Table {
  const scores = scoresIn(lattice, weights);
  const expected = logProbabilities(lattice, scores);
  const wanted = logProbabilities(
    lattice,
    scores.map((score, index) => (isRight[index] ? score : -Infinity)),
  );
  const gradient: Table = {};
  const errors = KINDS.map(() => PLACES.map(() => new Float64Array(lattice.length)));
  lattice.candidates.forEach((candidate, index) => {
    const error = Math.exp(wanted[index]) - Math.exp(expected[index]);
    if (Math.abs(error) < 1e-4) return;
    const [{ start, end }, kind] = [candidate, KINDS.indexOf(candidate.kind)];
    const [first, last, each, across] = errors[kind];
    for (const feature of wholeFeatures(candidate)) rowOf(gradient, feature)[kind] += error;
    first[start] += error;
    last[end - 1] += error;
    for (let at = start; at < end; at++) each[at] += error;
    for (let at = start + 1; at < end; at++) across[at] += error;
  });
  errors.forEach((ofKind, kind) =>
    PLACES.forEach((place, index) => {
      const offsets = [...ofKind[index].keys()].filter((at) => ofKind[index][at] !== 0);
      for (const [name, values] of offsets.length > 0 ? lattice.clues[place] : [])
        rowOf(gradient, `${place} ${name}`)[kind] = offsets.reduce(
          (sum, at) => sum + ofKind[index][at] * values[at],
          0,
        );
    }),
  );
  return gradient;
}

/** AdaGrad with an L1 penalty. The result is the average of the last pass. */
function train(examples: readonly Example[]): Table {
  const [weights, squares, average]: Table[] = [{}, {}, {}];
  for (let pass = 1; pass <= PASSES; pass++) {
    for (const example of examples) {
      for (const [feature, slopes] of Object.entries(gradientOf(example, weights))) {
        const [row, squared] = [rowOf(weights, feature), rowOf(squares, feature)];
        slopes.forEach((slope, kind) => {
          const step = RATE / Math.sqrt(1 + (squared[kind] += slope ** 2));
          const moved = row[kind] + step * slope;
          row[kind] = Math.sign(moved) * Math.max(0, Math.abs(moved) - step * SHRINKAGE);
        });
      }
      for (const [feature, row] of pass === PASSES ? Object.entries(weights) : [])
        row.forEach((weight, kind) => (rowOf(average, feature)[kind] += weight / examples.length));
    }
  }
  return Object.fromEntries(
    Object.entries(average).map(([feature, row]) => [
      feature,
      row.map((weight) => Math.round(weight * 100) / 100 || 0),
    ]),
  );
}

function sourceOf(weights: Table) {
  const line = (start: string, cells: readonly unknown[]) =>
    start.padEnd(32) + cells.map((cell) => String(cell).padStart(8)).join("");
  const rows = Object.keys(weights)
    .filter((feature) => weights[feature].some((weight) => weight !== 0))
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .map(
      (feature) =>
        `${line(
          `  "${feature}":`.padEnd(31) + "[",
          weights[feature].map((weight) => `${weight},`),
        ).slice(0, -1)}],`,
    );
  return `// Written by test/bench/train-inference.ts. A weight is what a feature adds to the log-odds of a field of each kind.
import type { Weights } from "./lattice.ts";

// prettier-ignore
export const WEIGHTS: Weights = {
${line(
  "  //",
  KINDS.map((kind) => `${kind} `),
).trimEnd()}
${rows.join("\n")}
};
`;
}

const examplesFrom = (first: number, count: number) =>
  Array.from({ length: count }, (_, index) => exampleOf(first + index));
const weights = train(examplesFrom(SEEDS.training, TRAINING_FILES));
writeFileSync("formats/records/inference/weights.ts", sourceOf(weights));
const results = examplesFrom(SEEDS.tuning, TUNING_FILES).map(({ lattice, fields }) =>
  accuracyOf(
    bestSegments(lattice, scoresIn(lattice, weights)).map(({ start }) => ({ offset: start })),
    fields,
  ),
);
console.log("On the tuning seeds:", averaged(results));
