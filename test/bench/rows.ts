// The comparisons. The first contender of each is Platter.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { bindings } from "platter/codecs";
import { cdib } from "platter/os3";
import { vtocRecord } from "platter/toss";
import { kaitaiSource } from "../support/kaitai.ts";
import { seeded } from "../support/random.ts";
import {
  accountsFile,
  createPack,
  fullPack,
  input,
  PACK_RECORD_LENGTH,
  PACK_RECORDS,
  tape,
  vtocFile,
} from "./inputs.ts";
import {
  digestOfFile,
  measureCommand,
  measureProgram,
  platter,
  scratch,
  stdout,
  timeCommand,
  vacant,
  type Sample,
} from "./processes.ts";
import { KEYED_LENGTH, KEYED_RECORDS } from "./programs/keyed.ts";

export interface Contender {
  readonly name: string;
  /** Does the work once, and throws if the answer is wrong. */
  sample(): Sample;
}

export interface Row {
  readonly name: string;
  readonly work: string;
  /** Platter's rate must be at least, or its time at most, this multiple of the fastest peer's, by default in the median. */
  readonly goal: readonly [measure: "rate" | "time", ratio: number, when?: "in every round"];
  readonly rounds: number;
  contenders(): Contender[];
}

const VTOC_RECORDS = 500_000;
const DISKETTE = "samples/bank.img";

/** Programs that must all give one answer. */
function agreeing(programs: Record<string, () => string[]>, expected?: string): Contender[] {
  let agreed = expected;
  return Object.entries(programs).map(([name, prepare]) => ({
    name,
    sample() {
      const [program, ...args] = prepare();
      const { answer, ...sample } = measureProgram(program, ...args);
      assert.equal(answer, (agreed ??= answer), `${name} gives another answer`);
      return sample;
    },
  }));
}

/** A first run, which is not timed, gives the memory and the output to check. */
export function command(name: string, words: () => string[], check?: () => void): Contender {
  const { megabytes } = measureCommand(words());
  check?.();
  return { name, sample: () => ({ seconds: timeCommand(words()), megabytes }) };
}

function keyed(work: "read" | "first-read" | "write"): Contender[] {
  const records = accountsFile(KEYED_RECORDS, KEYED_LENGTH);
  const prepare = (store: string) => (): string[] => {
    const [program, path] = [`keyed-${store}`, scratch(`keyed.${store}`)];
    if (work !== "write" && existsSync(path)) return [program, work, path, records];
    if (store === "platter") createPack(path);
    else vacant(`keyed.${store}`);
    if (work !== "write") measureProgram(program, "write", path, records);
    return [program, work, path, records];
  };
  return agreeing({ Platter: prepare("platter"), LMDB: prepare("lmdb"), SQLite: prepare("sqlite") });
}

const ksy = [...bindings([vtocRecord], "kaitai").files.values()].join("");
const [kaitaiParser, kaitaiPython] = [await kaitaiSource(ksy), await kaitaiSource(ksy, "python")];

function decoding(): Contender[] {
  const records = vtocFile(VTOC_RECORDS);
  const parser = input("vtoc-record.cjs", (path) => writeFileSync(path, kaitaiParser));
  return agreeing({ Platter: () => ["decode-platter", records], Kaitai: () => ["decode-kaitai", records, parser] });
}

/** Debian's Python, which has Debian's Kaitai runtime. That is older than the compiler asks for, but has all that this parser calls. */
function decodingInPython(): Contender[] {
  const [records, folder] = [vtocFile(VTOC_RECORDS / 5), scratch("python")];
  timeCommand(platter("bindings", "--language", "python", "--force", "-o", folder));
  writeFileSync(`${folder}/toss_vtoc_record.py`, kaitaiPython.replace("(0, 11)", "(0, 10)"));
  return agreeing({
    Platter: () => ["decode.py", "platter", folder, records],
    Kaitai: () => ["decode.py", "kaitai", folder, records],
  });
}

function encoding(): Contender[] {
  const records = vtocFile(VTOC_RECORDS);
  const programs = { Platter: () => ["encode-platter", records], restructure: () => ["encode-restructure", records] };
  return agreeing(programs, digestOfFile(records));
}

/** Both write a file and neither syncs it, as `-o` would. */
function tapeText(): Contender[] {
  const image = tape(200);
  const hetget = command("hetget -a", () => ["hetget", "-a", image, vacant("hetget.txt"), "1"]);
  const check = (): void => assert.equal(digestOfFile(stdout()), digestOfFile(scratch("hetget.txt")));
  return [command("Platter", () => platter("extract", image, "--file", "ACCOUNTS", "--format", "text"), check), hetget];
}

function besideHashing(args: string[], check: () => void): Contender[] {
  const pack = fullPack();
  return [command("Platter", () => platter(...args, pack), check), command("sha256sum", () => ["sha256sum", pack])];
}

function packRecords(): Contender[] {
  return besideHashing(["extract", "--file", "ACCOUNTS", "--format", "raw"], () =>
    assert.equal(digestOfFile(stdout()), digestOfFile(accountsFile(PACK_RECORDS, PACK_RECORD_LENGTH))),
  );
}

/** Encoding the dump must give the pack back, which checks both ways. */
function dumping(way: "decode" | "encode"): Contender[] {
  const pack = fullPack();
  const dump = input("pack.json", (path) => timeCommand(platter("decode", pack, "-o", path)));
  const encode = (): string[] => platter("encode", dump, "-o", vacant("encoded.img"));
  const encoder = command("Platter", encode, () =>
    assert.equal(digestOfFile(scratch("encoded.img")), digestOfFile(pack)),
  );
  const checkDump = (): void => assert.equal(digestOfFile(stdout()), digestOfFile(dump));
  return [
    way === "encode" ? encoder : command("Platter", () => platter("decode", pack), checkDump),
    command("sha256sum of the dump", () => ["sha256sum", dump]),
  ];
}

const prints = (pattern: RegExp) => (): void => assert.match(readFileSync(stdout(), "utf8"), pattern);

/** The peer is hashing ten times and starting Node once, as one command. */
function scanning(): Contender[] {
  const places = [1_000, 8_000_001, 16_000_002];
  const dump = input("core.bin", (path) => {
    const bytes = seeded(16).bytes(2 ** 24);
    for (const place of places) bytes.set(cdib.encode({ function: "OPEN", filename: "PAYROLL" }), place);
    writeFileSync(path, bytes);
  });
  const offsets = (): number[] =>
    JSON.parse(readFileSync(stdout(), "utf8")).map(({ $offset }: { $offset: number }) => $offset);
  return [
    command(
      "Platter",
      () => platter("decode", dump, "--as", "os3.cdib", "--scan"),
      () => assert.deepEqual(offsets(), places),
    ),
    command("sha256sum 10 times, and node -e 0", () => [
      "sh",
      "-c",
      `sha256sum${' "$1"'.repeat(10)}; "$0" -e 0`,
      process.execPath,
      dump,
    ]),
  ];
}

function listing(): Contender[] {
  return [
    command("Platter", () => platter("ls", DISKETTE), prints(/^ACCOUNTS +S/m)),
    command("node -e 0", () => [process.execPath, "-e", "0"]),
  ];
}

// prettier-ignore
export const rows: readonly Row[] = [
  { name: "read", work: "200,000 keyed reads, file in use", goal: ["rate", 1.5], rounds: 5, contenders: () => keyed("read") },
  { name: "first-read", work: "The same, opening the file in a new process", goal: ["rate", 1], rounds: 5, contenders: () => keyed("first-read") },
  { name: "write", work: "200,000 keyed writes and a flush", goal: ["rate", 1], rounds: 7, contenders: () => keyed("write") },
  { name: "decode", work: "Decode 500,000 VTOC records", goal: ["rate", 2], rounds: 5, contenders: decoding },
  { name: "python", work: "Decode 100,000 of them in Python", goal: ["rate", 1], rounds: 7, contenders: decodingInPython },
  { name: "encode", work: "Encode 500,000", goal: ["rate", 4], rounds: 5, contenders: encoding },
  { name: "text", work: "`extract --format text`, 200 MB tape", goal: ["time", 0.6, "in every round"], rounds: 11, contenders: tapeText },
  { name: "raw", work: "`extract --format raw`, 80 MB pack", goal: ["time", 2], rounds: 11, contenders: packRecords },
  { name: "validate", work: "`validate`, the same pack", goal: ["time", 1.5], rounds: 11, contenders: () => besideHashing(["validate"], prints(/: no findings$/m)) },
  { name: "dump", work: "`decode`, the same pack", goal: ["time", 2], rounds: 7, contenders: () => dumping("decode") },
  { name: "undump", work: "`encode` of its dump", goal: ["time", 2.5], rounds: 7, contenders: () => dumping("encode") },
  { name: "scan", work: "`decode --scan`, 16 MB", goal: ["time", 1], rounds: 11, contenders: scanning },
  { name: "ls", work: "`ls`, a diskette", goal: ["time", 5], rounds: 31, contenders: listing },
];
