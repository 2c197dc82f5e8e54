import type { Reader, Writer } from "../../../codecs/cursor.ts";
import { inferred } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { text } from "../../../codecs/fields/text.ts";

export const PLAIN_FCB = 94;
export const INDEXED_FCB = 110;

/** Only the first is documented. */
export const FILE_TYPES = { "0": "LS", "1": "ILS" } as const;
export type FileType = (typeof FILE_TYPES)[keyof typeof FILE_TYPES];

/** Status G lists the five codes, and the sample listing shows which is EXTEND. The rest follow Table B-1's order. */
export const ACTIONS = { "000": "INPUT", "100": "OUTPUT", "010": "EXTEND", "001": "FIXED", W00: "WORK" } as const;
export type Action = (typeof ACTIONS)[keyof typeof ACTIONS];

export const DEFAULT_ALLOCATION = "$$$$";
export const NO_ALLOCATION = "////";

export const fileType = withDefault(
  enumeration(
    text(1, "Linked sequential, or indexed", inferred("the sample listing shows 0 for LS; 1 for ILS is provisional")),
    FILE_TYPES,
  ),
  "LS",
);

/** What only an indexed FCB has after its first 94 characters; `null` in any other. */
export function whenIndexed<Value, Input>(part: Field<Value, Input>): Field<Value | null, Input | null> {
  const bits = (INDEXED_FCB - PLAIN_FCB) * 8;
  const isIndexed = ({ bytes, bit, charset }: Reader | Writer): boolean =>
    bytes[bit / 8 - PLAIN_FCB] !== charset.codeAt("0", 0);
  return {
    meaning: part.meaning,
    evidence: part.evidence,
    bits: undefined,
    shape: { kind: "custom", label: "16 characters, present unless the type is 0" },
    schema: () => ({ anyOf: [part.schema(), { type: "null" }] }),
    read(from) {
      // The indexed type's character is not known, so any type but 0 counts, and so does an input of just that size.
      const room = from.end - from.bit;
      return room === bits || (room > bits && isIndexed(from)) ? part.read(from) : null;
    },
    write(to, value) {
      if (value !== null && (value !== undefined || isIndexed(to))) part.write(to, value);
    },
  };
}
