// CSV out and in, beside compiled COBOL programs that do the same for this one layout.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { input } from "./inputs.ts";
import { codeTable, ledger, LEDGER } from "./ledger.ts";
import { digestOfFile, platter, scratch, stdout, timeCommand, vacant } from "./processes.ts";
import { command, type Contender, type Row } from "./rows.ts";

const RECORDS = 1_000_000;
const PROGRAMS = "test/bench/programs";
const PEER = "GnuCOBOL -O2";

export const records = (): string => input("ledger.bin", (path) => writeFileSync(path, ledger(RECORDS)));
export const layout = (): string => input("ledger.json", (path) => writeFileSync(path, JSON.stringify(LEDGER)));

function cobol(name: string, from: string, to: string, [source, target]: readonly string[]): string[] {
  const program = input(name, (path) =>
    timeCommand(["cobc", "-x", "-O2", "-fsign=EBCDIC", "-I", PROGRAMS, "-o", path, `${PROGRAMS}/${name}.cob`]),
  );
  return [program, from, to, input(`${name}.codes`, (path) => writeFileSync(path, codeTable(source, target)))];
}

const toCsv = (path: string): string[] => cobol("to-csv", records(), path, ["IBM037", "LATIN1"]);
export const csv = (): string => input("ledger.csv", (path) => timeCommand(toCsv(path)));

function assertSame(path: string, expected: string): void {
  assert.equal(digestOfFile(path), digestOfFile(expected), `${path} differs from ${expected}`);
}

/** Both read a plain file, and write one that neither syncs. */
function extracting(): Contender[] {
  const expected = csv();
  const extract = platter("extract", records(), "--layout", layout());
  return [
    command(
      "Platter",
      () => extract,
      () => assertSame(stdout(), expected),
    ),
    command(PEER, () => toCsv(vacant("cobol.csv"))),
  ];
}

/** Platter also checks each value, writes a labelled tape and syncs it. The peer writes a plain file. */
function importing(): Contender[] {
  const tape = scratch("ledger.aws");
  const file = [tape, "--file", "LEDGER"];
  function ontoNewTape(): string[] {
    timeCommand(platter("create", "--system", "labelled-tape", "--name", "BENCH", "-o", vacant("ledger.aws")));
    return platter("import", ...file, "--from", csv(), "--layout", layout(), "--blocking", "100");
  }
  function checkTape(): void {
    timeCommand(platter("extract", ...file, "--format", "raw"));
    assertSame(stdout(), records());
  }
  return [
    command("Platter", ontoNewTape, checkTape),
    command(
      PEER,
      () => cobol("from-csv", csv(), vacant("cobol.bin"), ["LATIN1", "IBM037"]),
      () => assertSame(scratch("cobol.bin"), records()),
    ),
  ];
}

// prettier-ignore
export const csvRows: readonly Row[] = [
  { name: "csv", work: "`extract` to CSV, 1,000,000 records", goal: ["time", 0.8], rounds: 7, contenders: extracting },
  { name: "csv-import", work: "`import` of that CSV", goal: ["time", 1.5], rounds: 7, contenders: importing },
];
