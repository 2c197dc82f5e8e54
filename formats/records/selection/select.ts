// Picks records for `--where`, `--from-key` and `--to-key`, through an index where one fits.
import { compareBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { parseKey } from "../../access/key-syntax.ts";
import { keyOf, keyText, type Key } from "../../access/keys.ts";
import { oneRecord, recordsIn, type RecordRun, type Selection } from "../../access/records.ts";
import type { RecordSource } from "../../api/sources.ts";
import { fieldBytes } from "../layout/field-bytes.ts";
import { parseWhere, rangeConditions, type Condition, type ConditionContext } from "./conditions.ts";

export interface Wanted extends Pick<Selection, "index" | "deleted"> {
  readonly where: readonly string[];
  readonly fromKey?: string;
  readonly toKey?: string;
  /** What the range applies to, if not an index's key. */
  readonly key?: string;
  /** Forbids using an index that was not asked for. */
  readonly scan?: boolean;
}

/** What a record must be like. */
interface Filter {
  readonly conditions: readonly Condition[];
  readonly charset: Charset;
}

function* matching(
  runs: Iterable<RecordRun>,
  { conditions, charset }: Filter,
  isPast?: (record: Uint8Array) => boolean,
): Generator<RecordRun> {
  for (const record of recordsIn(runs)) {
    const { number, text, ending, doubt } = record;
    if (doubt === undefined && isPast?.(record.bytes) === true) return;
    const bytes = fieldBytes(record, charset);
    if (conditions.every((condition) => condition.matches(bytes, number)))
      yield oneRecord(number, record.bytes, { text, ending, doubt });
  }
}

/** Reads only the stretch of an index in which the matches can lie. */
function throughIndex(source: RecordSource, selection: Selection, key: Key, filter: Filter): Iterable<RecordRun> {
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

function rangeKey({ name, file }: RecordSource, wanted: Wanted, { layout, charset }: ConditionContext): Key {
  const indexes = file?.indexes ?? [];
  if (wanted.key === undefined) {
    const key = indexes.at((wanted.index ?? 1) - 1);
    if (key !== undefined) return key;
    throw new UsageError(
      `${name} has no ${indexes.length > 0 ? `index ${wanted.index}` : "index"}; give --key to say which bytes or fields the range applies to`,
    );
  }
  const key = parseKey(wanted.key, { charset, fields: layout?.fields });
  return (
    indexes.find(({ items, condition }) => !condition && keyText({ items }) === keyText({ items: key.items })) ?? key
  );
}

/** An index that holds every record, and keeps a condition's matches together. */
function fits(key: Key, conditions: readonly Condition[]): boolean {
  return (
    key.condition === undefined &&
    conditions.map((condition) => condition.boundsIn(key)).some(({ from, to }) => from && to)
  );
}

/** A range of an index's keys comes in that index's order. `--where` never changes the order. */
export function selectRuns(source: RecordSource, wanted: Wanted, context: ConditionContext): Iterable<RecordRun> {
  const indexes = source.file?.indexes ?? [];
  const { fromKey, toKey, deleted } = wanted;
  const mayUseIndex = deleted !== true && wanted.scan !== true;
  const conditions = wanted.where.map((text) => parseWhere(text, context));
  let { index } = wanted;
  if (fromKey !== undefined || toKey !== undefined) {
    const key = rangeKey(source, wanted, context);
    conditions.unshift(...rangeConditions(key, fromKey, toKey, context));
    if (mayUseIndex && indexes.includes(key)) index ??= indexes.indexOf(key) + 1;
  } else if (wanted.key !== undefined) {
    throw new UsageError("--key says what --from-key and --to-key apply to; give one of them");
  }
  if (conditions.length === 0) return source.runs({ index, deleted, isStreamed: true });
  const filter = { conditions, charset: context.charset };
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
