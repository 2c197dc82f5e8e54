// Finds the records of a copybook or a program, and picks those that the layout is to describe.
import { findByName } from "../../../codecs/nearest.ts";
import { isClauseWord } from "./entries.ts";
import { refuseAt, type Warn } from "./fault.ts";
import { quoted, type Sentence, type Token } from "./tokens.ts";

/** A 01 level and all under it, or the entries before the first. They are not parsed until they are wanted. */
export interface RecordSource {
  readonly name: string;
  /** The name in the FD that it belongs to. */
  readonly file: Token | undefined;
  readonly sentences: Sentence[];
}

const isLevel = ({ word }: Token): boolean => /^\d\d?$/.test(word);

function isCopy([first, , third]: Sentence): boolean {
  return first.word === "COPY" || first.word === "++INCLUDE" || (first.word === "EXEC" && third?.word === "INCLUDE");
}

export function recordsIn(sentences: readonly Sentence[]): RecordSource[] {
  const records: RecordSource[] = [];
  let file: Token | undefined;
  let current: RecordSource | undefined;
  for (const sentence of sentences) {
    const [first, second] = sentence;
    if (sentence.length === 2 && second.word === "SECTION") [file, current] = [undefined, undefined];
    else if (first.word === "FD" || first.word === "SD") [file, current] = [second, undefined];
    else if (isLevel(first) || isCopy(sentence)) {
      const isTop = [1, 77].includes(Number(first.word));
      if (isTop || current === undefined) {
        const isNamed = isTop && second !== undefined && !isClauseWord(second.word);
        records.push((current = { name: isNamed ? second.text : "RECORD", file, sentences: [] }));
      }
      current.sentences.push(sentence);
    } else if (first.word !== "EXEC") {
      refuseAt(first, `${quoted(first)} is not understood; an entry starts with a level number`);
    }
  }
  return records;
}

/** Level 77 is for a program's own variables, and 78 and CONSTANT for values that take no room. */
function isRecord({ sentences }: RecordSource): boolean {
  const stored = sentences.filter(([level, , third]) => level.word !== "78" && third?.word !== "CONSTANT");
  return stored.length > 0 && stored[0][0].word !== "77";
}

/** The record or file of that name; by default the first file's records, or all if there is no file. */
export function chosenRecords(
  records: readonly RecordSource[],
  wanted: string | undefined,
  warn: Warn,
): RecordSource[] {
  const files = [...new Set(records.flatMap(({ file }) => file ?? []))];
  if (wanted !== undefined) {
    const names = new Set([...files.map(({ text }) => text), ...records.map(({ name }) => name)]);
    const found = findByName("record", wanted, [...names], String);
    const ofFile = records.filter(({ file }) => file?.text === found);
    return ofFile.length > 0 ? ofFile : records.filter(({ name }) => name === found).slice(0, 1);
  }
  if (files.length > 1) {
    const others = files.slice(1).map(({ text }) => text);
    warn(files[0], `the layout is that of the first file, ${files[0].text}; --record chooses ${others.join(" or ")}`);
  }
  if (files.length > 0) return records.filter(({ file }) => file === files[0]);
  return records.some(isRecord) ? records.filter(isRecord) : [...records];
}
