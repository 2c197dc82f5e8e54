// What only a decoded value shows: whether dates are dates, codes are whole, and a list of keywords is known.
import type { Field } from "../field.ts";
import { isObject } from "../json.ts";

/** In bits, as a clue's weights are. */
export interface Weighed {
  readonly path: string;
  readonly weight: number;
}

const CODE_BITS = 16;
const WEIGHTS = {
  date: 3,
  noDate: -4,
  unknownText: -12,
  unknownKeyword: -5,
  endMark: 8,
  noEndMark: -100,
  rawArea: -8,
} as const;

/** What the value of this field can add at best, for a structure of an ordinary size. */
export function valuePotential({ shape }: Field): number {
  if (shape.kind === "group") return Object.values(shape.fields).reduce((sum, part) => sum + valuePotential(part), 0);
  return shape.kind === "keywordList" ? 2 * CODE_BITS : 0;
}

export function* weighValue({ shape }: Field, value: unknown, path: string = ""): Generator<Weighed> {
  const parts = isObject(value) ? value : {};
  switch (shape.kind) {
    case "group":
      for (const [name, part] of Object.entries(shape.fields))
        yield* weighValue(part, parts[name], path === "" ? name : `${path}.${name}`);
      return;
    case "interpreted":
      if (shape.conversion?.name !== "date" || /^[\0 0]*$/.test(String(value))) return;
      return yield { path, weight: /^\d{4}-/.test(String(value)) ? WEIGHTS.date : WEIGHTS.noDate };
    case "enumeration":
      // Each character may belong to some code, and the whole to none.
      if (parts.name === null && String(parts.code).length > 1 && shape.base.shape.kind === "text")
        yield { path, weight: WEIGHTS.unknownText };
      return;
    case "area":
      if ("raw" in parts && !shape.needs?.length) yield { path, weight: WEIGHTS.rawArea };
      return;
    case "keywordList":
      for (const [at, entry] of (value as object[]).entries()) {
        const weight = "data" in entry ? WEIGHTS.unknownKeyword : CODE_BITS - Math.log2(shape.codes.length);
        yield { path: `${path}[${at}]`, weight };
      }
      return;
    case "keywordListEnd":
      return yield {
        path,
        weight: typeof value !== "string" ? WEIGHTS.noEndMark : WEIGHTS.endMark,
      };
    default:
  }
}
