// How time and memory grow with the size of the input.
import assert from "node:assert/strict";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { LAYOUT } from "./data.ts";
import { accountsFile, createPack, fullPack, importAccounts, input, KEY_FLAGS, linesFile, tape } from "./inputs.ts";
import { digestOfFile, measureCommand, platter, scratch, stdout, vacant, type Sample } from "./processes.ts";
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

function* scaling(): Generator<Line> {
  const [few, many] = [lifeOf(FEW), lifeOf(MANY)];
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
  printTable(["Work", "40,000 records", "400,000 records", "Growth", "Peak memory"], scaling());
}

export function printMemory(): void {
  printTable(
    ["Work", "Time", "Peak memory"],
    [...roundTrip("80 MB pack", fullPack()), ...roundTrip("200 MB tape", tape(200))],
  );
}
