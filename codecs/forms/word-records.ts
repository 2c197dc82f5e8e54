import type { Charset } from "../charset.ts";
import { holds } from "../conditions.ts";
import type { Reader, Writer } from "../cursor.ts";
import { EncodeError, refuse, Unsound, within } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, describedSchema, type Field } from "../field.ts";
import { storedCount } from "../fields/count.ts";
import { uint } from "../fields/integers.ts";
import { checkedItems } from "../fields/sequences.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import { charactersInWord, textToWords, toOctal, WORD_BITS, wordsToText } from "../notations/word-text.ts";
import { charsetPattern } from "../patterns.ts";
import { isWithin } from "../ranges.ts";
import type { WordRecordRules, WordView } from "../terms.ts";
import { octalWord } from "./words.ts";

type Values = Record<string, unknown>;
type View = WordView<Charset>;

function checkRules(control: Field, { views }: WordRecordRules<Charset>, where: string): void {
  const names = ["control", ...views.map(({ name }) => name)];
  const last = views.at(-1);
  if (control.shape.kind !== "group" || control.bits !== WORD_BITS)
    throw new Unsound(`the control word must be a group of ${WORD_BITS} bits`, where);
  if (new Set(names).size < names.length) throw new Unsound(`each view needs a name of its own, not "control"`, where);
  if (last === undefined || last.when.length > 0 || last.charset !== undefined)
    throw new Unsound("the last view must have no conditions and no character set", where);
  for (const { name, charset, pad = charset?.space } of views) {
    if (charset !== undefined && (WORD_BITS % charset.bits !== 0 || !isWithin(pad ?? -1, 0, charset.units.length - 1)))
      throw new Unsound(`the characters of the view "${name}" must fill a word, and have a code that pads`, where);
  }
}

/**
 * Records of 36-bit words that fill a block. Each is a control word and its data, which is shown under the name of a
 * view, padding included. A record that runs past the end of the block is cut there.
 */
export function wordRecords<Value, Input>(
  meaning: string,
  evidence: Evidence,
  rules: WordRecordRules<Charset>,
  control: Field,
): Field<Value[], readonly Input[]> {
  checkRules(control, rules, `"${meaning}"`);
  const { words: blockWords, recordWords, views } = rules;
  const [plain, octal] = [uint(WORD_BITS, "Data", evidence), octalWord("Data", evidence)];
  const viewNames = views.map(({ name }) => `"${name}"`).join(", ");

  function readRecord(from: Reader, end: number): Values {
    const head = from.child("control", control) as Values;
    const words: number[] = [];
    while (words.length < Number(head[recordWords]) && from.bit < end) words.push(plain.read(from));
    const view = words.length === 0 ? undefined : views.find(({ when }) => holds(when, head, from.options));
    if (view === undefined) return { control: head };
    return { control: head, [view.name]: view.charset ? wordsToText(words, view.charset) : words.map(toOctal) };
  }

  function dataOf(record: unknown): { view?: View; words: readonly (string | number)[] } {
    const keys = isObject(record) ? Object.keys(record).filter((key) => key !== "control") : undefined;
    if (keys?.length === 0) return { words: [] };
    const view = keys?.length === 1 ? views.find(({ name }) => name === keys[0]) : undefined;
    const data = view && (record as Values)[view.name];
    if (view?.charset && typeof data === "string") return { view, words: textToWords(data, view.charset, view.pad) };
    if (view?.charset === undefined && Array.isArray(data)) return { view, words: data };
    return refuse(record, `a record: "control", with one of ${viewNames}`);
  }

  function impliedBy(view: View | undefined, record: Values): Values {
    if (view?.charset === undefined || view.remainder === undefined) return { ...view?.implies };
    return { ...view.implies, [view.remainder]: String(record[view.name]).length % charactersInWord(view.charset) };
  }

  function writeRecord(to: Writer, record: Values, isLast: boolean): void {
    const { view, words } = dataOf(record);
    within("control", () => {
      const { control: given = {} } = record;
      if (!isObject(given)) refuse(given, "an object");
      const { [recordWords]: length = words.length } = given as Record<string, number>;
      if (length < words.length || (length > words.length && !isLast))
        throw new EncodeError(`is ${length}, but the data makes it ${words.length}; leave it out`, [recordWords]);
      control.write(to, { ...impliedBy(view, record), ...given, [recordWords]: length });
    });
    for (const word of words) octal.write(to, word === undefined ? NaN : word);
  }

  function wordsTaken(records: unknown): number {
    const sizeOf = (record: unknown): number => {
      try {
        return 1 + dataOf(record).words.length;
      } catch (error) {
        // Writing will refuse it, with its place.
        if (error instanceof EncodeError) return 1;
        throw error;
      }
    };
    return Array.isArray(records) ? records.reduce((sum: number, record) => sum + sizeOf(record), 0) : 0;
  }

  function recordSchema(): JsonObject {
    const data = views.map(({ name, charset }) => [
      name,
      charset ? { type: "string", pattern: charsetPattern(charset) } : { type: "array", items: octal.schema() },
    ]);
    const oneView = [{ maxProperties: 1 }, { required: ["control"], maxProperties: 2 }];
    return { ...closedObject({ control: describedSchema(control), ...Object.fromEntries(data) }), anyOf: oneView };
  }

  return declared<Value[], readonly Input[]>({
    meaning,
    evidence,
    bits: undefined,
    shape: { kind: "wordRecords", label: `records, each with one of ${viewNames}`, control, ...rules },
    counter: { name: blockWords, valueFor: wordsTaken },
    schema: () => ({ type: "array", items: recordSchema() }),
    read(from) {
      const start = from.take(storedCount(from.siblings[blockWords], blockWords) * WORD_BITS);
      const end = from.bit;
      from.spend((end - start) / WORD_BITS);
      const record = { meaning: "A record", evidence, read: () => readRecord(from, end) as Value };
      const found: Value[] = [];
      for (from.bit = start; from.bit < end;) found.push(from.child(found.length, record));
      return found;
    },
    write(to, value) {
      const records = checkedItems(value);
      for (const [at, record] of records.entries())
        within(at, () => writeRecord(to, record as Values, at === records.length - 1));
    },
  });
}
