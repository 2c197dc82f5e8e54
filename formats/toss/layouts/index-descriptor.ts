import { provisional, type Evidence } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16, u8 } from "../../../codecs/fields/integers.ts";
import { list } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

const documented = inSection("5.4 and 5.5");

type KeyItem = { displacement: number; length: number; reserved: number };

export function keyItems(evidence: Evidence): Field<KeyItem[], readonly Partial<KeyItem>[]> {
  return list(
    u8("Number of key items", evidence),
    group("A part of the key", evidence, {
      displacement: u16("Where the item lies in the record, from 0", evidence),
      length: u8("Bytes in the item", evidence),
      reserved: u8("Reserved", evidence),
    }),
  );
}

export const indexDescriptor = layout(
  "toss.index-descriptor",
  {
    title: "The definition of one index, in a file parameter block or an I-file",
    source: m23a("5.5"),
    sample: {
      number: 2,
      type: "duplicates",
      conditional: "yes",
      condition: "equal",
      conditionDisplacement: 22,
      conditionValue: 0x46,
      items: [
        { displacement: 0, length: 12 },
        { displacement: 12, length: 10 },
      ],
    },
  },
  {
    number: u8(
      "The index's number, from 1",
      provisional("M23A 5.5 reserves the byte; 5.4 lists an internal identification at this place"),
    ),
    type: enumeration(u8("Whether records may share a key", documented), { 0: "unique", 1: "duplicates" }),
    conditional: enumeration(u8("Whether only some records are indexed", documented), { 0: "no", 1: "yes" }),
    condition: enumeration(u8("How the item must compare with the value", documented), { 0: "equal", 1: "unequal" }),
    conditionDisplacement: u16("Where the conditional item lies in the record, from 0", documented),
    conditionValue: u8("The byte that the conditional item is compared with", documented),
    items: keyItems(documented),
  },
);
