// Picks records for `--where`, `--from-key` and `--to-key`, through an index where one fits.
import { compareBytes, toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { parseKey } from "../../access/key-syntax.ts";
import { keyLength, keyOf, keyText, type Key } from "../../access/keys.ts";
import { oneRecord, recordsIn, type RecordRequest, type RecordRun } from "../../access/records.ts";
import { aBoolean, aFunction, aNumber, anything, aString, textOrBytes, type Shape } from "../../media/options.ts";
import { invalidCellText } from "../csv/cells.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import { fieldBytes, fieldCharset } from "../layout/field-bytes.ts";
import type { InvalidCell } from "../layout/row.ts";
import { WITH_LAYOUT, type WithLayout } from "../layout/template.ts";
import { layoutFor, type RecordSource } from "../source.ts";
import { CONVENTIONS, type Conventions } from "../text/spellings.ts";
import { parseWhere, rangeConditions, type Condition, type ConditionContext } from "./conditions.ts";

/** Which of a file's records to read, and in what order. */
export interface Selection extends WithLayout, Conventions {
  /** In the order of this index, counted from 1. Without it, in the order of the file. */
  readonly index?: number;
  /** Only the discarded records. */
  readonly deleted?: boolean;
  /** Each is `FIELD=VALUE`, or has `!=`, `<`, `<=`, `>` or `>=`. Without a layout, a field is `AT:LENGTH`. */
  readonly where?: string | readonly string[];
  /** From this key on, in the order of `index` (1 by default). Shorter than the key, it is a prefix. */
  readonly fromKey?: Uint8Array | string;
  /** Up to and including this key. */
  readonly toKey?: Uint8Array | string;
  /** The fields or `AT:LENGTH` that the range applies to, if not an index's key. */
  readonly key?: string;
  /** Forbids using an index that was not asked for. */
  readonly scan?: boolean;
  /** Told of a record that is left out because a field to compare is not valid. */
  readonly onInvalid?: (number: number, field: FieldDefinition, cell: InvalidCell) => void;
}

/** `keys` is no slip for `key`: one object may serve an import too. */
export const SELECTION: Shape<Selection & { keys: unknown }> = {
  ...WITH_LAYOUT,
  ...CONVENTIONS,
  index: aNumber,
  deleted: aBoolean,
  where: (what, given) => [given].flat().map((condition) => aString(what, condition)),
  fromKey: textOrBytes,
  toKey: textOrBytes,
  key: aString,
  keys: anything,
  scan: aBoolean,
  onInvalid: aFunction,
};

/** What a record must be like. */
interface Filter {
  readonly conditions: readonly Condition[];
  readonly charset: Charset;
  readonly isWords: boolean;
}

function* matching(
  runs: Iterable<RecordRun>,
  { conditions, charset, isWords }: Filter,
  isPast?: (record: Uint8Array) => boolean,
): Generator<RecordRun> {
  for (const record of recordsIn(runs)) {
    const { number, text, ending, doubt } = record;
    if (doubt === undefined && isPast?.(record.bytes) === true) return;
    const bytes = fieldBytes(record, charset, isWords);
    if (conditions.every((condition) => condition.matches(bytes, number)))
      yield oneRecord(number, record.bytes, { text, ending, doubt });
  }
}

/** Reads only the stretch of an index in which the matches can lie. */
function throughIndex(source: RecordSource, selection: RecordRequest, key: Key, filter: Filter): Iterable<RecordRun> {
  const bounds = filter.conditions.map((condition) => condition.boundsIn(key));
  const fromKey = bounds
    .flatMap(({ from }) => from ?? [])
    .sort(compareBytes)
    .at(-1);
  const ceilings = bounds.flatMap(({ to }) => to ?? []);
  const isPast = (record: Uint8Array): boolean =>
    ceilings.some((to) => compareBytes(keyOf(key, record).subarray(0, to.length), to) > 0);
  return matching(source.runs({ ...selection, fromKey }), filter, isPast);
}

function rangeKey({ name, file }: RecordSource, wanted: Selection, { layout, charset }: ConditionContext): Key {
  const indexes = file?.indexes ?? [];
  if (wanted.key === undefined) {
    const key = indexes.at((wanted.index ?? 1) - 1);
    if (key !== undefined) return key;
    throw new UsageError(
      `${name} has no ${indexes.length > 0 ? `index ${wanted.index}` : "index"}; give --key to say which bytes or fields the range applies to`,
    );
  }
  const key = parseKey(wanted.key, { charset, fields: layout?.keyFields });
  return (
    indexes.find(({ items, condition }) => !condition && keyText({ items }) === keyText({ items: key.items })) ?? key
  );
}

/** Bytes past the key's length cannot be compared, and are passed over. */
function boundText(bound: Uint8Array | string | undefined, key: Key): string | undefined {
  return typeof bound === "object" ? invalidCellText({ hex: toHex(bound.subarray(0, keyLength(key))) }) : bound;
}

/** An index that holds every record, and keeps a condition's matches together. */
function fits(key: Key, conditions: readonly Condition[]): boolean {
  return (
    key.condition === undefined &&
    conditions.map((condition) => condition.boundsIn(key)).some(({ from, to }) => from && to)
  );
}

/** A range of an index's keys comes in that index's order. `--where` never changes the order. */
export function selectRuns(source: RecordSource, wanted: Selection, isStreamed: boolean = false): Iterable<RecordRun> {
  const { decimal, dateOrder, onInvalid = () => undefined } = wanted;
  const layout = layoutFor(source, wanted);
  const context = { layout, charset: fieldCharset(source.charset), decimal, dateOrder, onInvalid };
  const indexes = source.file?.indexes ?? [];
  const { fromKey, toKey, deleted } = wanted;
  const mayUseIndex = deleted !== true && wanted.scan !== true;
  const conditions = [wanted.where ?? []].flat().map((text) => parseWhere(text, context));
  let { index } = wanted;
  if (fromKey !== undefined || toKey !== undefined) {
    const key = rangeKey(source, wanted, context);
    conditions.unshift(...rangeConditions(key, boundText(fromKey, key), boundText(toKey, key), context));
    if (mayUseIndex && indexes.includes(key)) index ??= indexes.indexOf(key) + 1;
  } else if (wanted.key !== undefined) {
    throw new UsageError("--key says what --from-key and --to-key apply to; give one of them");
  }
  if (conditions.length === 0) return source.runs({ index, deleted, isStreamed });
  const filter = { conditions, charset: context.charset, isWords: layout?.isWords === true };
  const ordering = index === undefined ? undefined : indexes.at(index - 1);
  if (ordering !== undefined) return throughIndex(source, { index, deleted }, ordering, filter);
  const helper = mayUseIndex && index === undefined ? indexes.findIndex((key) => fits(key, conditions)) : -1;
  if (helper < 0) return matching(source.runs({ index, deleted }), filter);
  // Copied, so that a few records do not keep large buffers alive.
  const found = Array.from(throughIndex(source, { index: helper + 1 }, indexes[helper], filter), (run) => ({
    ...run,
    bytes: run.bytes.slice(),
  }));
  return found.sort((left, right) => left.number - right.number);
}
