import type { OptionDeclarations } from "../../../codecs/options.ts";

export const LONGEST_KEY = 64;

export const KEY_LENGTH_OPTION: OptionDeclarations = {
  keyLength: { meaning: "Bytes in the index's key", minimum: 1, maximum: LONGEST_KEY },
};
