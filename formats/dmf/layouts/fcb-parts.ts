import { inferred } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { optional } from "../../../codecs/fields/optional.ts";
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
    text(
      1,
      "0 for linked sequential; 1 for indexed is provisional",
      inferred(
        "figures 2-6 and 2-7 give the place; the sample listing shows 0 for LS, and its code for ILS cannot be read",
      ),
    ),
    FILE_TYPES,
  ),
  "LS",
);

/**
 * What only an indexed FCB has after its first 94 characters; `null` in any other. The indexed type's character is not
 * known, so any type but 0 counts.
 */
export function whenIndexed<Value, Input>(part: Field<Value, Input>): Field<Value | null, Input | null> {
  return optional([{ field: "type", isNot: ["0"] }], part);
}
