import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { u8 } from "../../../codecs/fields/integers.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { inSection } from "./manual.ts";

export const LONGEST_KEY = 64;

export const KEY_LENGTH_OPTION: OptionDeclarations = {
  keyLength: { meaning: "Bytes in the index's key", minimum: 1, maximum: LONGEST_KEY },
};

export const slotStatus = withDefault(
  enumeration(u8("Whether the record is in use", inSection("8.3.3 and 9.3.2")), { 0x00: "free", 0xff: "used" }),
  "used",
);
