// Whether what a count, a condition or a conversion refers to is fit for it. Each gives the fault, or undefined.
import { valuesOf } from "./conditions.ts";
import { isDeclared, type Field, type Shape } from "./field.ts";
import { suggestion } from "./nearest.ts";
import { isWithin } from "./ranges.ts";
import type { Condition, Conversion, DateFormName } from "./terms.ts";
import { plural } from "./wording.ts";

export function isCounter(field: Field, maySign: boolean): boolean {
  const { shape } = field;
  if (!isDeclared(field)) return true;
  if (shape.kind === "interpreted") return shape.conversion === undefined || shape.conversion.name === "digits";
  return shape.kind === "integer" && (maySign || !shape.signed);
}

export function counterFault(name: string, earlier: ReadonlyMap<string, Field>, maySign: boolean): string | undefined {
  const counter = earlier.get(name);
  if (counter === undefined) return `"${name}" is not an earlier field of its group${suggestion(name, earlier.keys())}`;
  return isCounter(counter, maySign) ? undefined : `"${name}" is not a plain integer or digits, so it cannot count`;
}

const TESTABLE: Readonly<Partial<Record<Shape["kind"], string>>> = {
  integer: "number",
  flag: "boolean",
  text: "string",
  bytes: "string",
};

/** `subject` is the earlier fields of a group, or the item of a list. */
export function conditionFault(
  condition: Extract<Condition, { field: unknown }>,
  subject: ReadonlyMap<string, Field> | Field,
): string | undefined {
  const path = [condition.field].flat();
  let reached: ReadonlyMap<string, Field> | Field | undefined = subject;
  for (const name of path) {
    if (reached !== undefined && "shape" in reached)
      reached = reached.shape.kind === "group" ? new Map(Object.entries(reached.shape.fields)) : undefined;
    reached = reached?.get(name);
    if (reached?.bits === undefined) return `"${path.join(".")}" is not an earlier field of fixed size`;
  }
  const shape =
    "shape" in reached ? (reached.shape.kind === "enumeration" ? reached.shape.base : reached).shape : undefined;
  const type = shape === undefined || "isContent" in shape ? undefined : TESTABLE[shape.kind];
  if (type === undefined) return `"${path.join(".")}" cannot be tested: it is not a plain integer, flag, text or bytes`;
  const stray = valuesOf(condition).find((value) => typeof value !== type);
  return stray === undefined ? undefined : `"${path.join(".")}" is a ${type}, and never ${JSON.stringify(stray)}`;
}

/** The characters of text, or the hex digits of bytes, that each form of date writes. */
const DATE_DIGITS: Readonly<Record<DateFormName, number>> = {
  YYMMDD: 6,
  YYDDD: 5,
  bYYDDD: 6,
  cYYDDD: 6,
  "year-and-day": 0,
};

function dateFault(form: DateFormName, base: Field): string | undefined {
  const { shape, bits = 0 } = base;
  if (form === "year-and-day")
    return shape.kind === "integer" && !shape.signed && bits === 24 ? undefined : "a uint of 24 bits";
  // Ten characters could hold what looks like a date already, and would then be encoded as one.
  const isText = shape.kind === "text" && isWithin(shape.length as number, DATE_DIGITS[form], 9);
  if (isText || (form === "YYMMDD" && shape.kind === "bytes" && !shape.isContent && bits === 24)) return undefined;
  return `text of ${DATE_DIGITS[form]} to 9 characters${form === "YYMMDD" ? ", or 3 bytes" : ""}`;
}

/** What a conversion must be put on, if `base` is not that. */
function wantedBy(conversion: Conversion, base: Field): string | undefined {
  const { shape, bits } = base;
  const length = shape.kind === "text" ? shape.length : undefined;
  const textOf = (wanted: number): string | undefined =>
    length === wanted ? undefined : `text of ${plural(wanted, "character")}`;
  switch (conversion.name) {
    case "date":
      return dateFault(conversion.form, base);
    case "digits":
      return typeof length === "number" ? undefined : "text of a fixed length";
    case "octal":
    case "word-views":
      return shape.kind === "integer" && !shape.signed && bits === 36 ? undefined : "a uint of 36 bits";
    case "system-ten-address":
      return textOf(4);
    case "system-ten-partition":
      return textOf(1);
    case "system-ten-instruction":
      return textOf(10);
    case "system-ten-signed": {
      const fits = typeof length === "number" || (length !== undefined && "leaving" in length);
      const isBytewise = shape.kind === "text" && (shape.charset?.bits ?? 8) === 8;
      return fits && isBytewise ? undefined : "8-bit text of a fixed length, or text that takes the room there is";
    }
    case "punched-card": {
      const size = conversion.form === "h16" ? 160 : 120;
      return shape.kind === "bytes" && !shape.isContent && shape.length === size ? undefined : `${size} bytes`;
    }
    case "null-if-zero":
      return undefined;
  }
}

export function conversionFault(conversion: Conversion | undefined, base: Field): string | undefined {
  const wanted = conversion && isDeclared(base) ? wantedBy(conversion, base) : undefined;
  return wanted && `the conversion "${conversion?.name}" is for ${wanted}`;
}
