// Tests of a record: `--where`, and the two ends of a range of keys.
import { compareBytes, fromHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { EncodeError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { keyLength, keyOf, type Key } from "../../access/keys.ts";
import { invalidCellIn } from "../csv/cells.ts";
import { unitsOf } from "../layout/amounts.ts";
import { columnOf, type Column } from "../layout/columns.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import { cellIn } from "../layout/placement.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { isInvalid, type Cell, type InvalidCell } from "../layout/row.ts";
import { bytesIn } from "../layout/words.ts";
import { Spellings, type Conventions } from "../text/spellings.ts";

const OPERATORS = {
  "=": (order: number) => order === 0,
  "!=": (order: number) => order !== 0,
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
};
type Operator = keyof typeof OPERATORS;

export interface Condition {
  matches(record: Uint8Array, number: number): boolean;
  /** In this index, every match starts at or after `from`, and starts no later than `to`. */
  boundsIn(key: Key): { readonly from?: Uint8Array; readonly to?: Uint8Array };
}

export interface ConditionContext extends Conventions {
  readonly layout: RecordLayout | undefined;
  readonly charset: Charset;
  /** Told of a field that could not be compared. */
  onInvalid(number: number, field: FieldDefinition, cell: InvalidCell): void;
}

/** A value that does not fit is here a fault of the command line. */
function given<Result>(flag: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof EncodeError ? new UsageError(`${flag}: ${error.reason}`) : error;
  }
}

/** Numbers go by value, text by the machine's codes. NaN where there is no order. */
function orderOf({ kind, field, charset, scale, width }: Column, found: Cell | undefined, wanted: Cell): number {
  if (found === undefined) return NaN;
  if (isInvalid(found) || isInvalid(wanted))
    return isInvalid(found) && isInvalid(wanted) && found.hex === wanted.hex ? 0 : NaN;
  if (found === wanted) return 0;
  if (found === null || wanted === null) return NaN;
  if (field.type === "float") return Number(found) - Number(wanted);
  if (kind === "number") return Number(BigInt(unitsOf(found, scale)) - BigInt(unitsOf(wanted, scale)));
  if (kind !== "text" || field.type === "national") return found < wanted ? -1 : 1;
  return compareBytes(charset.encode(String(found).padEnd(width)), charset.encode(String(wanted).padEnd(width)));
}

/** `isBounded`: another condition has already ruled out negative numbers. */
function fieldCondition(
  column: Column,
  operator: Operator,
  spelling: string,
  context: ConditionContext,
  isBounded: boolean = false,
): Condition {
  const { kind, sortingBytes, field } = column;
  const { layout } = context;
  const leaf = layout?.columns.indexOf(column) ?? -1;
  const sample = new Uint8Array(bytesIn(field.offset + field.length, layout?.isWords === true));
  column.write(sample, invalidCellIn(spelling) ?? new Spellings(context, true).plain(column, spelling));
  const wanted = column.read(sample);
  // Dates wrap at the century and negative numbers run backwards, so only their equals lie together in an index.
  const isOrdered = kind === "text" || kind === "bytes" || (kind === "number" && Number(wanted) >= 0);
  const hasNegatives = kind === "number" && field.type !== "uint" && field.sign !== "none" && !isBounded;
  const isFloor = operator === "=" || (operator[0] === ">" && isOrdered);
  const isCeiling = operator === "=" || (operator[0] === "<" && isOrdered && !hasNegatives);
  return {
    matches(record, number) {
      const found =
        layout === undefined || leaf < 0
          ? column.read(record)
          : cellIn(layout.tree, record, layout.place(record), leaf);
      const isMatch = OPERATORS[operator](orderOf(column, found, wanted));
      if (!isMatch && isInvalid(found)) context.onInvalid(number, field, found);
      return isMatch;
    },
    boundsIn({ items: [first] }) {
      const start = sample.subarray(field.offset, field.offset + Math.min(sortingBytes, first.length));
      if (first.offset !== field.offset || start.length === 0) return {};
      return { from: isFloor ? start : undefined, to: isCeiling ? start : undefined };
    },
  };
}

function columnNamed(name: string, { layout, charset }: ConditionContext): Column {
  const place = /^(\d{1,6}):([1-9]\d{0,5})$/.exec(name);
  if (place !== null)
    return columnOf(
      { name, offset: Number(place[1]), length: Number(place[2]), type: "text" },
      { charset, sign: undefined },
    );
  if (layout === undefined)
    throw new UsageError(`--where needs --layout to know "${name}"; without one, give AT:LENGTH=TEXT`);
  return findByName("field", name, layout.columns, (column) => column.field.name);
}

/** Reads `FIELD=VALUE`. */
export function parseWhere(text: string, context: ConditionContext): Condition {
  const match = /^(.+?)(!=|<=|>=|=|<|>)(.*)$/s.exec(text);
  if (match === null)
    throw new UsageError(`--where takes FIELD=VALUE, or !=, <, <=, > or >= in place of =, not "${text}"`);
  const column = columnNamed(match[1].trim(), context);
  return given(`--where ${text}`, () => fieldCondition(column, match[2] as Operator, match[3], context));
}

/** One end of a range, which includes it. A key that is one number or date takes a value; any other, its first bytes. */
function keyCondition(
  key: Key,
  end: "from" | "to",
  text: string,
  context: ConditionContext,
  isBounded: boolean,
): Condition {
  const [{ offset, length }] = key.items;
  const column = context.layout?.columns.find(({ field }) => field.offset === offset && field.length === length);
  const [operator, flag] = [end === "from" ? ">=" : "<=", `--${end}-key ${text}`] as const;
  const hex = invalidCellIn(text)?.hex;
  if (
    hex === undefined &&
    column !== undefined &&
    column.kind !== "text" &&
    (key.items.length === 1 || column.kind !== "bytes")
  ) {
    return given(flag, () => fieldCondition(column, operator, text, context, isBounded));
  }
  const start = hex === undefined ? given(flag, () => (column ?? context).charset.encode(text)) : fromHex(hex);
  if (start === undefined) throw new UsageError(`${flag}: hex has two digits for each byte`);
  if (start.length > keyLength(key))
    throw new UsageError(`${flag} has ${start.length} bytes, but the key has ${keyLength(key)}`);
  return {
    matches: (record) => OPERATORS[operator](compareBytes(keyOf(key, record).subarray(0, start.length), start)),
    boundsIn: (index) => (index === key ? { [end]: start } : {}),
  };
}

export function rangeConditions(
  key: Key,
  from: string | undefined,
  to: string | undefined,
  context: ConditionContext,
): Condition[] {
  const floor = from === undefined ? [] : [keyCondition(key, "from", from, context, false)];
  const isBounded = floor.some((condition) => condition.boundsIn(key).from !== undefined);
  return to === undefined ? floor : [...floor, keyCondition(key, "to", to, context, isBounded)];
}
