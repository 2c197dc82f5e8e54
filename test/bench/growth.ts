// How time and memory grow with the size of the input.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import * as ledger from "./csv-rows.ts";
import { LAYOUT } from "./data.ts";
import { accountsFile, createPack, fullPack, importAccounts, input, KEY_FLAGS, linesFile, tape } from "./inputs.ts";
import {
  digestOfFile,
  measureCommand,
  platter,
  scratch,
  stdout,
  timeCommand,
  vacant,
  type Sample,
} from "./processes.ts";
import { memory, milliseconds, printTable, type Line } from "./table.ts";

const [FEW, MANY] = [40_000, 400_000];
const RECORD_LENGTH = 80;
const MOST_GROWTH = 12;
const MOST_MEGABYTES = 512;

/** The life of an S-file with two indexes. */
function lifeOf(records: number): Record<string, Sample> {
  const pack = createPack(scratch("growth.img"));
  const lines = linesFile(records, RECORD_LENGTH);
  const imported = measureCommand(importAccounts(pack, lines, RECORD_LENGTH, "--format", "text", ...KEY_FLAGS));
  const extracted = measureCommand(platter("extract", pack, "--file", "ACCOUNTS", "--format", "raw"));
  assert.equal(digestOfFile(stdout()), digestOfFile(accountsFile(records, RECORD_LENGTH)));
  const [layout, csv] = [input("layout.json", (path) => writeFileSync(path, JSON.stringify(LAYOUT))), vacant("a.csv")];
  const toCsv = measureCommand(platter("extract", pack, "--file", "ACCOUNTS", "--layout", layout, "-o", csv));
  const second = createPack(scratch("second.img"));
  return {
    "import --format text": imported,
    "import --format csv": measureCommand(importAccounts(second, csv, RECORD_LENGTH, "--layout", layout, ...KEY_FLAGS)),
    "extract --format raw": extracted,
    "extract --format csv": toCsv,
    "extract --index 2 --format jsonl": measureCommand(
      platter("extract", pack, "--file", "ACCOUNTS", "--index", "2", "--format", "jsonl"),
    ),
    convert: measureCommand(platter("convert", pack, "--file", "ACCOUNTS", "-o", vacant("converted.img"))),
    validate: measureCommand(platter("validate", pack)),
    decode: measureCommand(platter("decode", pack)),
  };
}

/** A head and then a body several times over, which is never whole in memory. */
const repeated = (head: Uint8Array, body: Uint8Array, times: number): Uint8Array[] => [
  head,
  ...new Array<Uint8Array>(times).fill(body),
];

function digestOf(pieces: readonly Uint8Array[]): string {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("hex");
}

/** The life of a tape with the records of the CSV rows, so many times over. The CSV is the COBOL program's. */
function tapeLifeOf(times: number): Record<string, Sample> {
  const [rows, records] = [readFileSync(ledger.csv()), readFileSync(ledger.records())];
  const headerEnd = rows.indexOf("\n") + 1;
  const pieces = repeated(rows.subarray(0, headerEnd), rows.subarray(headerEnd), times);
  const [csv, image, dump, copy] = ["long.csv", "long.aws", "long.json", "copy.aws"].map(vacant);
  for (const piece of pieces) appendFileSync(csv, piece);
  const [file, layout] = [
    [image, "--file", "LEDGER"],
    ["--layout", ledger.layout()],
  ];
  timeCommand(platter("create", "--system", "labelled-tape", "--name", "BENCH", "-o", image));
  const imported = measureCommand(platter("import", ...file, "--from", csv, ...layout, "--blocking", "100"));
  rmSync(csv);
  const raw = measureCommand(platter("extract", ...file, "--format", "raw"));
  assert.equal(digestOfFile(stdout()), digestOf(repeated(new Uint8Array(0), records, times)));
  const toCsv = measureCommand(platter("extract", ...file, ...layout));
  assert.equal(digestOfFile(stdout()), digestOf(pieces));
  const validate = measureCommand(platter("validate", image));
  const decode = measureCommand(platter("decode", image));
  renameSync(stdout(), dump);
  const encode = measureCommand(platter("encode", dump, "-o", copy));
  assert.equal(digestOfFile(copy), digestOfFile(image));
  for (const path of [image, dump, copy]) rmSync(path);
  return {
    "import --format csv": imported,
    "extract --format raw": raw,
    "extract --format csv": toCsv,
    validate,
    decode,
    encode,
  };
}

function* growthOf(few: Record<string, Sample>, many: Record<string, Sample>): Generator<Line> {
  for (const [work, { seconds, megabytes }] of Object.entries(many)) {
    const growth = seconds / few[work].seconds;
    yield {
      cells: [
        `\`${work}\``,
        milliseconds(few[work].seconds),
        milliseconds(seconds),
        `× ${growth.toFixed(1)}`,
        memory(megabytes),
      ],
      isReached: growth <= MOST_GROWTH && megabytes <= MOST_MEGABYTES,
    };
  }
}

function* roundTrip(title: string, image: string): Generator<Line> {
  const [dump, copy] = [vacant("dump.json"), vacant("copy")];
  const extract = measureCommand(platter("extract", image, "--file", "ACCOUNTS", "--format", "text"));
  const decode = measureCommand(platter("decode", image));
  renameSync(stdout(), dump);
  const encode = measureCommand(platter("encode", dump, "-o", copy));
  assert.equal(digestOfFile(copy), digestOfFile(image));
  for (const path of [dump, copy]) rmSync(path);
  const report = measureCommand(platter("report", image, "-o", vacant("report.html")));
  for (const [work, { seconds, megabytes }] of Object.entries({ extract, decode, encode, report })) {
    yield {
      cells: [`\`${work}\`, ${title}`, milliseconds(seconds), memory(megabytes)],
      isReached: megabytes <= MOST_MEGABYTES,
    };
  }
}

export function printScaling(): void {
  printTable(
    ["Work", "40,000 records", "400,000 records", "Growth", "Peak memory"],
    growthOf(lifeOf(FEW), lifeOf(MANY)),
  );
}

/** It needs about 5 GB of disk. */
export function printTenfold(): void {
  printTable(
    ["Work on a tape", "1,000,000 records", "10,000,000 records", "Growth", "Peak memory"],
    growthOf(tapeLifeOf(1), tapeLifeOf(10)),
  );
}

export function printMemory(): void {
  printTable(
    ["Work", "Time", "Peak memory"],
    [...roundTrip("80 MB pack", fullPack()), ...roundTrip("200 MB tape", tape(200))],
  );
}
