import { EncodeError, InputError, refuse } from "../../../codecs/errors.ts";
import { DEEPEST_JSON, TOO_DEEP, tooDeepAt } from "../../../codecs/json-syntax.ts";
import { isObject } from "../../../codecs/json.ts";
import type { Column } from "../layout/columns.ts";
import { flattened } from "../layout/nesting.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { isInvalid } from "../layout/row.ts";
import { Spellings } from "../text/spellings.ts";
import { linesOf, looseName, type TextFile } from "../text/text-file.ts";
import { readSettled, RecordCollector, type InputOptions, type InputRecords } from "./collector.ts";

/** A JSON number with more digits than a `number` keeps. */
interface LongNumber {
  readonly $digits: string;
}

const STRING_OR_LONG_NUMBER = /"(?:[^"\\]+(?=["\\])|\\.)*"|-?\d[\d.]{15,}(?:[eE][+-]?\d+)?/g;

function isLongNumber(value: unknown): value is LongNumber {
  return isObject(value) && typeof value.$digits === "string";
}

function parseExactly(text: string): unknown {
  if (text.length > DEEPEST_JSON && tooDeepAt(text) >= 0) throw new SyntaxError(TOO_DEEP);
  const value: unknown = JSON.parse(text);
  if (!/[:,[]\s*-?\d[\d.]{15}/.test(text)) return value;
  return JSON.parse(
    text.replace(STRING_OR_LONG_NUMBER, (token) => (token[0] === '"' ? token : `{"$digits":"${token}"}`)),
  );
}

interface Entry {
  readonly value: unknown;
  readonly line: number | undefined;
  readonly place: string;
}

/** People also save one JSON array where lines are asked for. */
function* entriesOfArray(file: TextFile): Generator<Entry> {
  let values: unknown[];
  try {
    values = parseExactly([...file.chunks()].join("")) as unknown[];
  } catch (error) {
    throw new InputError(
      `${file.name} is neither one JSON array nor an object on each line: ${(error as Error).message}`,
    );
  }
  for (const [index, value] of values.entries()) yield { value, line: undefined, place: `record ${index + 1}` };
}

function* entriesOf(file: TextFile, collector: RecordCollector): Generator<Entry> {
  let [line, isFirst] = [0, true];
  for (const untrimmed of linesOf(file)) {
    const [text, place] = [untrimmed.trim(), `line ${++line}`];
    if (text === "") continue;
    if (isFirst && text[0] === "[") return yield* entriesOfArray(file);
    isFirst = false;
    try {
      yield { value: parseExactly(text), line, place };
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      collector.faults.add(place, `this is not one whole JSON value: ${error.message}`);
    }
  }
}

const WHOLE_KEYS: readonly string[] = ["number", "hex", "text", "doubt"];

function addWhole(collector: RecordCollector, { value, line, place }: Entry, unused: Set<string>): void {
  const row: Record<string, unknown> = isObject(value) ? value : { text: value };
  const { hex, text, number = row.$number, doubt = row.$doubt } = row;
  for (const key in row) if (!WHOLE_KEYS.includes(key) && key[0] !== "$") unused.add(key);
  collector.mark({ number, doubt }, place);
  if (typeof hex === "string") collector.addHex(hex, typeof text === "string" ? text : undefined, line, place);
  else if (typeof text === "string") collector.addText(text, line, place);
  else collector.faults.add(place, 'it needs "hex" or "text"; for named fields, give --layout', "form");
}

function keyFor(row: Record<string, unknown>, name: string): string | undefined {
  return Object.hasOwn(row, name) ? name : Object.keys(row).find((key) => looseName(key) === looseName(name));
}

function cellValue(column: Column, value: unknown, spellings: Spellings): unknown {
  if (typeof value === "string") return spellings.plain(column, value);
  if (typeof value === "number" || isLongNumber(value)) {
    const digits = typeof value === "number" ? String(value) : value.$digits;
    return column.kind === "number" ? digits : spellings.plain(column, digits);
  }
  return value === null || isInvalid(value) ? value : refuse(value, "text or a number");
}

function addRow(
  collector: RecordCollector,
  entry: Entry,
  layout: RecordLayout,
  spellings: Spellings,
  unused: Set<string>,
  needsAll: boolean,
): void {
  const { value: row, line, place } = entry;
  if (!isObject(row)) return collector.faults.add(place, "it is not a JSON object");
  const onUnused = (key: string): unknown => key[0] === "$" || unused.add(key);
  let values: unknown[];
  try {
    values = flattened(layout.tree.root, row, { keyOf: keyFor, onUnused });
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return collector.faults.add(`${place} (${error.path.slice(2)})`, error.reason);
  }
  collector.mark({ number: row.$number, doubt: row.$doubt }, place);
  const valueOf = (column: Column, index: number): unknown => {
    if (values[index] !== undefined) return cellValue(column, values[index], spellings);
    const { isOptional, shared } = layout.tree.leaves[index];
    if (needsAll && !isOptional && shared === undefined) throw new EncodeError("the key is missing");
    return undefined;
  };
  return collector.addRow(layout, line, place, { valueOf, spellingOf: () => undefined, placeOf: () => place });
}

export async function readJsonLines(file: TextFile, options: InputOptions): Promise<InputRecords> {
  const { layout } = options;
  const [spellings, unused] = [new Spellings(options, true), new Set<string>()];
  const records = await readSettled(spellings, options, () => {
    const collector = new RecordCollector(file.name, options);
    for (const entry of entriesOf(file, collector)) {
      if (layout === undefined) addWhole(collector, entry, unused);
      else addRow(collector, entry, layout, spellings, unused, options.correction === undefined);
    }
    return collector;
  });
  const why = layout === undefined ? "without --layout there is" : "the layout has";
  if (unused.size > 0)
    options.warn(`${file.name}: ${why} no field for ${[...unused].slice(0, 10).join(", ")}, which is left out`);
  return records;
}
