import { provisional } from "../../../codecs/evidence.ts";
import { regraded, withDefault, type Field } from "../../../codecs/field.ts";
import { bytes, content } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u32, u8, uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

const source = m23a("9.5.8");
const listed = inSection("9.5.8");
const coded = provisional("M23A 9.5.8 gives the byte's place, but not its codes");
const identifier = provisional("M23A 9.5.8 gives the 42 bytes of the file identifier, but not their content");
const created = provisional("M23A 9.5.8 has no such record; without its keys and sizes a new file cannot be recovered");

/** Zero is no function: it pads a block. */
export const FUNCTION_CODES = {
  1: "open",
  2: "close",
  3: "commit",
  4: "rollback",
  5: "end of user",
  6: "write",
  7: "rewrite",
  8: "delete",
  9: "indexed write",
  10: "indexed rewrite",
  11: "indexed delete",
  12: "create",
} as const;

export type LoggedFunction = (typeof FUNCTION_CODES)[keyof typeof FUNCTION_CODES];

const functionCode = enumeration(u8("Function code", coded), FUNCTION_CODES);
const codeOf = (name: LoggedFunction): typeof functionCode => withDefault(functionCode, name);
const option = u8("Function option", coded);
const transaction = u16("Transaction identification", listed);
const file = u8("File reference, given by the file's open record", listed);
const filler = u8("Undefined", listed);
const recordLength = u16("Bytes in the image", listed);
const image = (meaning: string): ReturnType<typeof content> => content({ from: "recordLength" }, meaning, listed);
const number = (meaning: string): Field<number> => u32(meaning, listed);

const changeOption = group("Function option", listed, {
  undoable: flag("A before image was logged too, so a rollback undoes this change", coded),
  access: enumeration(uint(7, "Access type", coded), {
    0: "sequential",
    1: "direct",
    2: "indexed sequential",
    3: "indexed direct",
    4: "current",
  }),
});

export const functionLogOpen = layout(
  "toss.function-log-open",
  {
    title: "Function log record of an OPEN",
    source,
    size: 48,
    sample: {
      option: "INOUT",
      transaction: 1,
      file: 1,
      identifier: { name: "CLIENTS", volumes: ["BANK01"], indexVolume: "BANK01", organisation: 1, recordLength: 40 },
    },
  },
  {
    function: codeOf("open"),
    option: enumeration(option, { 0: "IN", 1: "INOUT", 2: "SOUT", 3: "DOUT", 4: "EXT" }),
    transaction,
    file,
    filler,
    identifier: group("File identifier", listed, {
      name: text(8, "File name", identifier),
      volumes: array(4, text(6, "Name of a data volume", identifier)),
      indexVolume: text(6, "Name of the I-file's volume", identifier),
      organisation: u8("0 for a standard file, 1 for an E-file", identifier),
      growthFactor: u8("Percentage by which the file grows", identifier),
      recordLength: u16("Bytes in a record", identifier),
    }),
  },
);

export const functionLogClose = layout(
  "toss.function-log-close",
  { title: "Function log record of a CLOSE", source, size: 6, sample: { transaction: 3, file: 1 } },
  { function: codeOf("close"), option: enumeration(option, { 0: "keep", 1: "drop" }), transaction, file, filler },
);

export const functionLogCommit = layout(
  "toss.function-log-commit",
  { title: "Function log record of a COMMIT", source, size: 4, sample: { transaction: 2 } },
  { function: codeOf("commit"), option: enumeration(option, { 0: "all", 1: "release", 2: "protect" }), transaction },
);

export const functionLogRollback = layout(
  "toss.function-log-rollback",
  { title: "Function log record of a ROLLBCK", source, size: 4, sample: { option: "automatic", transaction: 2 } },
  { function: codeOf("rollback"), option: enumeration(option, { 0: "programmed", 1: "automatic" }), transaction },
);

export const functionLogEndOfUser = layout(
  "toss.function-log-end-of-user",
  { title: "Function log record of a file's last CLOSE", source, size: 4, sample: { transaction: 3 } },
  { function: codeOf("end of user"), option: u8("Function option", listed), transaction },
);

const change = { option: changeOption, transaction, file, filler };
const sample = { transaction: 2, file: 1, number: 11 };
const BERRY = "Berry       Printha   F888";

export const functionLogWrite = layout(
  "toss.function-log-write",
  { title: "Function log record of a WRITE or REWRITE", source, sample: { ...sample, afterImage: BERRY } },
  {
    function: codeOf("write"),
    ...change,
    number: number("Relative key of the record; undefined for an E-file"),
    recordLength,
    afterImage: image("The record as written"),
  },
);

export const functionLogDelete = layout(
  "toss.function-log-delete",
  { title: "Function log record of a DISCARD in a standard file", source, size: 12, sample },
  {
    function: codeOf("delete"),
    ...change,
    number: number("Relative key of the record"),
    recordLength: u16("Undefined", listed),
  },
);

export const functionLogIndexedDelete = layout(
  "toss.function-log-indexed-delete",
  { title: "Function log record of a DISCARD in an E-file", source, sample: { ...sample, beforeImage: BERRY } },
  {
    function: codeOf("indexed delete"),
    ...change,
    number: number("Undefined"),
    recordLength,
    beforeImage: image("The record that was discarded"),
  },
);

export const functionLogCreate = layout(
  "toss.function-log-create",
  { title: "Function log record of a new file, after its OPEN", source: created, sample: { transaction: 1, file: 1 } },
  {
    ...regraded({ function: codeOf("create"), option, transaction, file, filler }, created),
    unused: u32("Zero", created),
    recordLength: u16("Bytes in the block", created),
    parameterBlock: bytes({ from: "recordLength" }, "The file parameter block that created the file", created),
  },
);

export const functionLogCertification = layout(
  "toss.function-log-certification",
  { title: "The last two bytes of a function log block", source: m23a("9.5.10"), size: 2, sample: { mark: 0x9d41 } },
  {
    mark: u16(
      "CRC-16 of the block's number and its first 253 bytes",
      provisional("M23A 9.5.10 gives the certification's place, but not its value"),
    ),
  },
);
