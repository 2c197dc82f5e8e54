import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout } from "../../../codecs/layout.ts";
import { address } from "./fields.ts";
import { OURS } from "./sources.ts";

export const overlayCard = layout(
  "dmf.overlay-card",
  {
    title: "Card image of an overlay module",
    source: OURS,
    size: 80,
    sample: { kind: "text", address: 3000, length: 10, text: "V0PS15120P" },
  },
  {
    kind: enumeration(text(1, "Text to load, or the EXEC card that ends the module", OURS), { T: "text", E: "exec" }),
    address: address("Where the text goes, or where execution starts", OURS),
    length: digits(2, "Characters of text", OURS),
    text: text(73, "What is loaded", OURS),
  },
);
