import { inferred } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { onRealSector } from "./evidence.ts";

/** The second word of every record that has been seen. */
export const CARD_LENGTH = 80;
export const RECORD_HEAD = 4;
export const RECORD_TRAILER = 4;
/** A length word with any higher bit set ends the file. */
export const LONGEST_LENGTH = 0x1fff;

export const headFields = {
  length: u16("Bytes of data, plus 4", onRealSector),
  originalLength: withDefault(
    u16("Length before trailing blanks were dropped", inferred("80 in every sample, whatever the text's length")),
    CARD_LENGTH,
  ),
};

export const backPointerFields = {
  sector: u16("Its sector within the file", inferred("it rises by one a sector; where it starts is not known")),
  offset: u16("Its byte offset in that sector, header included", onRealSector),
};

const backPointer = group("Where the record starts", onRealSector, backPointerFields);

export const sequentialRecord = layout(
  "p800.sequential-record",
  {
    title: "A record of a sequential file",
    source: onRealSector,
    sample: { data: "* ", backPointer: { sector: 77, offset: 166 } },
  },
  {
    ...headFields,
    data: content({ from: "length", plus: -RECORD_HEAD }, "The data, filled to a whole word", onRealSector),
    backPointer,
  },
);
