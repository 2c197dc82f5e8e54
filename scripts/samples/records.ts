import type { RecordLayoutDefinition } from "../../formats/records/layout/index.ts";

/** The records of the file ACCOUNTS in bank.img. */
const accounts: RecordLayoutDefinition = {
  $schema: "../schemas/record-layout.schema.json",
  title: "ACCOUNTS in bank.img",
  recordLength: 48,
  fields: [
    { name: "number", offset: 0, length: 6, type: "zoned", sign: "none" },
    { name: "name", offset: 6, length: 20, type: "text" },
    { name: "branch", offset: 26, length: 4, type: "text" },
    { name: "opened", offset: 30, length: 6, type: "date", format: "YYMMDD" },
    { name: "balance", offset: 36, length: 6, type: "packed", scale: 2 },
    { name: "kind", offset: 42, length: 1, type: "text" },
    { name: "transactions", offset: 43, length: 2, type: "uint" },
  ],
};

export function samples(): Record<string, Uint8Array | string> {
  return { "accounts.layout.json": `${JSON.stringify(accounts, null, 2)}\n` };
}
