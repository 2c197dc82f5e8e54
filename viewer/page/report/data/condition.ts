// Whether a file is whole, in words.
import { firstFew } from "../../../../codecs/wording.ts";
import type { FileModel } from "../../../report/model.ts";
import type { Tone } from "../../kit/cards.ts";
import { counted } from "../../kit/text.ts";
import type { Contents } from "./contents.ts";

const MOST_RANGES = 12;

export interface Condition {
  readonly tone: Tone;
  /** For the list of files. */
  readonly word: string;
  readonly sentence: string;
}

/** Sorted numbers as `6-10, 14`. */
export function rangesText(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  const ranges = firsts.map((first, at) => (first === lasts[at] ? String(first) : `${first}-${lasts[at]}`));
  return firstFew(ranges, MOST_RANGES);
}

function lossCondition({ records, loss }: FileModel): Condition | undefined {
  if (loss === undefined) return undefined;
  const { least, numbers } = loss;
  const vouched = `The volume vouches for at least ${counted(least, "record")} that it cannot give.`;
  if (records.rows === 0) {
    const sentence = least === 0 ? "None of its space is on the image." : `No record can be read. ${vouched}`;
    return { tone: "error", word: "Lost", sentence };
  }
  if (numbers.length === 0) return { tone: "error", word: "Lacks records", sentence: vouched };
  const named = `${numbers.length === 1 ? "record" : "records"} ${rangesText(numbers)}`;
  const isShort = named.length < 24 && numbers.length >= least;
  return {
    tone: "error",
    word: `Lacks ${isShort ? named : "records"}`,
    sentence: isShort ? vouched : `${vouched} Among them: ${named}.`,
  };
}

/** Undefined for a file of which nothing bad is known. */
export function conditionOf(file: FileModel, contents: Contents): Condition | undefined {
  const lost = lossCondition(file);
  if (lost !== undefined) return { ...lost, sentence: `${lost.sentence} ${file.problem ?? ""}` };
  if (file.problem !== undefined) return { tone: "warning", word: "Incomplete", sentence: file.problem };
  const [gravest] = contents.faultsOf(file);
  if (gravest === undefined) return undefined;
  const word = gravest.severity === "error" ? "Has errors" : "Has warnings";
  return { tone: gravest.severity, word, sentence: gravest.message };
}
