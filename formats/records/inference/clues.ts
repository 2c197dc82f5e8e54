// What is measured of each column and each seam. Every clue runs from 0 to 1; weights.ts says what it is worth.
import {
  ANY,
  CONTROL,
  DIGIT,
  EXTENSION,
  FOREIGN,
  LETTER,
  LOWER,
  MARK,
  NONZERO,
  NUL,
  ONES,
  PAD,
  PRINTED,
  SPACE,
  UPPER,
  ZERO,
} from "./characters.ts";
import type { Seam } from "./seam.ts";
import type { Column } from "./survey.ts";

type Clue<Of> = (of: Of) => number | boolean;

/** The codes of a signed zero, in ASCII and in EBCDIC. They are seldom text. */
const BRACES = [0x7b, 0x7d, 0xc0, 0xd0];

export const COLUMN_CLUES: Readonly<Record<string, Clue<Column>>> = {
  spaces: (column) => column.share(SPACE),
  nuls: (column) => column.share(NUL),
  ones: (column) => Math.sqrt(column.share(ONES)),
  zeros: (column) => column.share(ZERO),
  digits: (column) => column.share(DIGIT),
  capitals: (column) => column.share(UPPER),
  smallLetters: (column) => column.share(LOWER),
  marks: (column) => column.share(MARK),
  foreign: (column) => Math.sqrt(column.share(FOREIGN)),
  controls: (column) => Math.sqrt(column.share(CONTROL)),
  blank: (column) => column.isBlank,
  neverPadded: (column) => column.share(PAD) === 0,
  constant: (column) => column.isConstant && !column.isBlank,
  fewValues: ({ isConstant, values, size }) => !isConstant && values.length <= Math.min(4, size / 3),
  variety: ({ values, size }) => Math.log(Math.max(1, values.length)) / Math.log(Math.min(size, 64) + 2),
  braces: (column) => column.isSignedDigit && column.values.some(({ key }) => BRACES.includes(key)),
  sign: (column) => column.isSign,
};

const rise = ({ left, right }: Seam, sorts: number): number => Math.max(0, right.share(sorts) - left.share(sorts));
const fall = ({ left, right }: Seam, sorts: number): number => Math.max(0, left.share(sorts) - right.share(sorts));
const begins = ({ left, right }: Seam, sorts: number): boolean => right.share(sorts) === 1 && left.share(sorts) < 1;
/** From 0 towards 1; a half at `half`. */
const trust = (count: number, half: number): number => count / (count + half);

export const SEAM_CLUES: Readonly<Record<string, Clue<Seam>>> = {
  // Padding. Text goes on after one space, but seldom after two.
  resumes: (seam) => trust(seam.count(PAD, PAD, PRINTED), 1),
  alwaysResumes: (seam) => seam.follows(PAD, PRINTED, PAD),
  nextWord: (seam) => seam.share(SPACE, PRINTED, PRINTED),
  afterLoneSpace: (seam) => seam.left.isBlank && seam.near(-2, PAD) === 0 && !seam.right.isBlank,
  afterNul: (seam) => Math.sqrt(seam.share(NUL, PRINTED)),
  paddingFalls: (seam) => Math.sqrt(fall(seam, PAD)),
  paddingStops: ({ left, right }) => left.share(PAD) > 0 && right.share(PAD) === 0,
  valuesEnd: (seam) => Math.sqrt(seam.share(PRINTED, PAD)),
  allValuesEnd: (seam) => seam.left.share(PAD) === 0 && seam.run(1, PAD) > 1,
  lastValueEnds: ({ left, right }) => !left.isBlank && right.isBlank,
  otherPadding: (seam) => seam.follows(SPACE, NUL) + seam.follows(NUL, SPACE) > 0.5,

  // Sorts of character.
  smallLetter: (seam) => seam.share(LETTER, LOWER),
  capitalAfterSmall: (seam) => Math.sqrt(seam.share(LOWER, UPPER | DIGIT)),
  capitalised: (seam) => seam.share(PRINTED, UPPER) * seam.near(1, LOWER),
  letterThenDigit: (seam) => seam.share(LETTER, DIGIT) ** 2,
  digitThenLetter: (seam) => seam.share(DIGIT, LETTER) ** 2,
  beforeMark: (seam) => seam.share(PRINTED, MARK),
  afterMark: (seam) => seam.share(MARK, PRINTED),
  beforeSign: ({ right }) => right.isSign && !right.isConstant,
  afterSign: ({ left }) => left.isSign && !left.isConstant,
  beforeNumber: (seam) => (seam.left.isDigit ? 0 : Math.min(1, seam.run(1, DIGIT) / 5)),
  beforeLongNumber: (seam) => !seam.left.isDigit && seam.run(1, DIGIT) === 12,
  afterNumber: (seam) => (seam.right.isDigit ? 0 : seam.run(-1, DIGIT) / 12),
  digitsBegin: (seam) => begins(seam, DIGIT),
  digitsEnd: ({ left, right }) => left.share(DIGIT) === 1 && right.share(DIGIT) < 1,
  afterSignedDigit: (seam) => Number(seam.left.isSignedDigit) * seam.near(-2, DIGIT),
  afterPackedEnd: ({ left }) => left.isPackedEnd,

  // Variation. The columns of one value vary together, and a number varies most at its end.
  tied: ({ tie }) => Math.sqrt(tie),
  untied: ({ tie, tiePairs }) => Math.max(0, 1 - 12 * tie) * trust(tiePairs, 30),
  constants: ({ left, right }) => left.isConstant && right.isConstant && !left.isBlank && !right.isBlank,
  settles: ({ left, right }) => !left.isConstant && right.isConstant && !right.isBlank,
  stirs: ({ left, right }) => left.isConstant && !right.isConstant && !left.isBlank,
  lettersSettle: (seam) => (!seam.left.isConstant && seam.right.isConstant ? seam.share(LETTER, LETTER) : 0),
  lettersStir: (seam) => (seam.left.isConstant && !seam.right.isConstant ? seam.share(LETTER, LETTER) : 0),
  twoChoices: ({ left, right }) => (left.values.length === 2 && right.values.length === 2 ? trust(right.size, 10) : 0),
  calmer: ({ left, right }) => Math.max(0, left.changes - right.changes),
  livelier: ({ left, right }) => Math.max(0, right.changes - left.changes),
  fewerValues: ({ left, right }) => Math.max(0, 1 - right.values.length / Math.max(1, left.values.length)) ** 2,

  // A value that the record holds twice has the same edges in both places.
  copyStarts: (seam) => (seam.partings(1) ?? 0) * trust(seam.right.size, 5),
  copyEnds: (seam) => (seam.partings(-1) ?? 0) * trust(seam.left.size, 5),
  copyGoesOn: (seam) => (1 - (seam.partings(1) ?? 1)) * trust(seam.right.size, 5),

  // Leading zeros, which a number does not return to. But a round amount ends in two.
  zerosRise: (seam) => rise(seam, ZERO),
  zerosFall: (seam) => fall(seam, ZERO),
  zerosBegin: (seam) => begins(seam, ZERO),
  zeroAfterDigit: (seam) => seam.follows(NONZERO, ZERO),
  zeroRunAfterDigit: (seam) => (seam.run(1, ZERO) > 2 ? 1 - seam.left.share(ZERO) : 0),
  zerosOnBothSides: (seam) => seam.share(ZERO, ZERO) ** 2,
  beforeCents: (seam) => rise(seam, ZERO) * seam.near(1, ZERO) * (1 - seam.near(2, DIGIT)),
  afterCents: (seam) => seam.share(ZERO, ANY, ZERO) * seam.near(-3, NONZERO),
  firstDigit: (seam) =>
    (seam.right.share(NONZERO) === 1 ? trust(seam.count(ANY, ZERO, ANY), 3) : 0) * seam.near(-1, NONZERO),
  neverZero: ({ right }) => (right.share(NONZERO) === 1 && !right.isConstant ? trust(right.size, 20) : 0),

  // The same in binary and packed numbers.
  extensionRises: (seam) => Math.sqrt(rise(seam, EXTENSION)),
  extensionFalls: (seam) => fall(seam, EXTENSION),
  extensionBegins: (seam) => begins(seam, EXTENSION),
  extensionAfterValue: (seam) => seam.follows(ANY & ~EXTENSION, EXTENSION),
  extensionFlips: (seam) => Math.sqrt(Math.max(seam.follows(NUL, ONES), seam.follows(ONES, NUL))),

  keyEdge: ({ isKeyEdge }) => isKeyEdge,
  recordsEnd: ({ left, right }) => trust(left.size - right.size, 2),
  fewRecords: ({ right }) => 1 / Math.sqrt(right.size + 1),
};
