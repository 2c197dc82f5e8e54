import type { Evidence } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { enumeration, type Named, type NamedInput } from "../../../codecs/fields/enumeration.ts";
import { u8 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

export function statusByte(
  evidence: Evidence,
): Field<Named<number, "free" | "used">, NamedInput<number, "free" | "used">> {
  return withDefault(enumeration(u8("Whether the record is in use", evidence), { 0x00: "free", 0xff: "used" }), "used");
}

/** Only the figure shows that the status byte comes last. */
const SECTIONS = "2.1.2 and 6.4, figure 6-1";

export const dataRecord = layout(
  "toss.data-record",
  {
    title: "Record of an S- or D-file with its status byte",
    source: m23a(SECTIONS),
    size: { option: "recordLength", plus: 1 },
    options: { recordLength: { meaning: "Bytes in a record, without its status byte", minimum: 1, maximum: 2047 } },
    sample: { data: "100017Harbour Ropeworks", status: "used" },
    sampleOptions: { recordLength: 26 },
  },
  {
    data: content({ leaving: 1 }, "The user's record", inSection(SECTIONS)),
    status: statusByte(inSection(SECTIONS)),
  },
);
