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

/** The same, as COBOL has it. */
const accountsCopybook = `000100* ACCOUNTS IN BANK.IMG
000200 01  ACCOUNT.
000300     05  ACCOUNT-NO        PIC 9(6).
000400     05  HOLDER.
000500         10  HOLDER-NAME   PIC X(20).
000600         10  BRANCH        PIC X(4).
000700     05  OPENED            PIC 9(6).
000800     05  BALANCE           PIC S9(9)V99 COMP-3.
000900     05  ACCOUNT-KIND      PIC X.
001000         88  IS-SAVINGS    VALUE 'S'.
001100     05  TRANSACTIONS      PIC 9(4) COMP.
001200     05  FILLER            PIC X(3).
`;

export function samples(): Record<string, Uint8Array | string> {
  return { "accounts.layout.json": `${JSON.stringify(accounts, null, 2)}\n`, "accounts.cpy": accountsCopybook };
}
