import { inferred } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout } from "../../../codecs/layout.ts";
import { ACTIONS, DEFAULT_ALLOCATION, fileType, INDEXED_FCB, PLAIN_FCB, whenIndexed } from "./fcb-parts.ts";
import { address } from "./fields.ts";
import { cited, liocsC } from "./sources.ts";

const source = liocsC("Figure 2-6");
const figure = cited("Figure 2-6");
const actionOrder = inferred("010 is EXTEND in the sample listing; the others follow the order of Table B-1");

const fields = {
  type: fileType,
  pool: text(6, "Pool name", figure),
  file: text(6, "File name", figure),
  workArea: address("Work area, in the partition", figure),
  recordSize: withDefault(digits(4, "Logical record size; 0 takes the file label's", figure), 0),
  eofRoutine: address("End-of-file routine, in the partition", figure),
  password: text(6, "Access password", figure),
  action: withDefault(enumeration(text(3, "Action flags", actionOrder), ACTIONS), "INPUT"),
  secondary: withDefault(digits(4, "Secondary allocation: sectors, $$$$ or ////", figure), DEFAULT_ALLOCATION),
  primary: withDefault(digits(4, "Primary allocation: sectors, $$$$ or ////", figure), DEFAULT_ALLOCATION),
  keyAddress: address("Key argument; blank unless the file is indexed", figure),
  reserved: text(48, "Room for OPEN", figure),
};
const indexed = text(16, "More room for OPEN, in an indexed FCB", figure);

const common = { pool: "PNAME", eofRoutine: 1080, action: "EXTEND" } as const;
const extfcb = { ...common, file: "FNAME1", workArea: 1364, recordSize: 470 };
const indfcb = { ...common, type: "ILS", file: "FNAME2", workArea: 1834, recordSize: 188, keyAddress: 2022 };

export const ufcb = layout(
  "dmf.ufcb",
  { title: "User file control block, of 94 or 110 characters", source, sample: extfcb },
  { ...fields, indexed: whenIndexed(indexed) },
);

export const ufcb94 = layout(
  "dmf.ufcb-94",
  { title: "User file control block of a linked sequential file", source, size: PLAIN_FCB, sample: extfcb },
  fields,
);

export const ufcb110 = layout(
  "dmf.ufcb-110",
  { title: "User file control block of an indexed file", source, size: INDEXED_FCB, sample: indfcb },
  { ...fields, type: withDefault(fileType, "ILS"), indexed },
);
