// The files that the benchmark works on. Each is made when it is first asked for.
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { accounts, cut, KEYS, vtocRecords } from "./data.ts";
import { platter, scratch, timeCommand } from "./processes.ts";

export const PACK_RECORDS = 400_000;
/** With the two indexes, this fills the pack. */
export const PACK_RECORD_LENGTH = 152;
const CARD = 80;

/** Synced, so that no measurement shares the disk with the making of its input. */
export function input(name: string, make: (path: string) => void): string {
  const path = scratch(name);
  if (existsSync(path)) return path;
  make(path);
  const descriptor = openSync(path, "r+");
  fsyncSync(descriptor);
  closeSync(descriptor);
  return path;
}

export function accountsFile(count: number, length: number): string {
  return input(`accounts-${count}-${length}.bin`, (path) => writeFileSync(path, accounts(count, length)));
}

/** The same as lines of text, without the spaces at their ends. */
export function linesFile(count: number, length: number): string {
  return input(`accounts-${count}-${length}.txt`, (path) => {
    const lines = cut(readFileSync(accountsFile(count, length)), length).map(
      (line) => `${line.toString().trimEnd()}\n`,
    );
    writeFileSync(path, lines.join(""));
  });
}

export function vtocFile(count: number): string {
  return input(`vtoc-${count}.bin`, (path) => writeFileSync(path, vtocRecords(count)));
}

export function createPack(path: string): string {
  timeCommand(platter("create", "--system", "toss", "--device", "PTS6877", "--name", "BENCH", "--force", "-o", path));
  return path;
}

export function importAccounts(image: string, from: string, length: number, ...flags: string[]): string[] {
  return platter("import", image, "--file", "ACCOUNTS", "--from", from, "--record-length", String(length), ...flags);
}

export const KEY_FLAGS = KEYS.flatMap((key) => ["--key", key]);

export function fullPack(): string {
  return input("pack.img", (path) => {
    const [from, flags] = [accountsFile(PACK_RECORDS, PACK_RECORD_LENGTH), ["--format", "raw", "--organisation", "e"]];
    timeCommand(importAccounts(createPack(path), from, PACK_RECORD_LENGTH, ...flags, ...KEY_FLAGS));
  });
}

/** An AWS tape with IBM labels, and one file of 80-byte records in blocks of 8,000. */
export function tape(megabytes: number): string {
  return input(`tape-${megabytes}.aws`, (path) => {
    const lines = input(`tape-${megabytes}.txt`, (text) => {
      const tenMegabytes = readFileSync(linesFile(1e7 / CARD, CARD));
      writeFileSync(text, Buffer.concat(new Array(megabytes / 10).fill(tenMegabytes)));
    });
    timeCommand(platter("create", "--system", "labelled-tape", "--name", "BENCH", "-o", path));
    timeCommand(importAccounts(path, lines, CARD, "--format", "text", "--blocking", "100"));
  });
}
