// Invented accounts as an IBM machine stores them, written without Platter. programs/ledger.cpy describes them too.
import { execFileSync } from "node:child_process";
import { seeded, type Random } from "../support/random.ts";
import { cut, digits, ROADS, TRADES, word, yymmdd } from "./data.ts";

export const LEDGER = {
  recordLength: 100,
  charset: "ebcdic-037",
  fields: [
    { name: "number", offset: 0, length: 10, type: "zoned", sign: "none" },
    { name: "holder", offset: 10, length: 26, type: "text" },
    { name: "opened", offset: 36, length: 6, type: "date" },
    { name: "credit", offset: 42, length: 9, type: "zoned", sign: "overpunch", scale: 2 },
    { name: "street", offset: 51, length: 34, type: "text" },
    { name: "balance", offset: 85, length: 6, type: "packed", scale: 2 },
    { name: "rate", offset: 91, length: 3, type: "packed", sign: "none", scale: 4 },
    { name: "postings", offset: 94, length: 2, type: "int" },
    { name: "turnover", offset: 96, length: 4, type: "int", scale: 2 },
  ],
};

/** For each code of one character set, that of the other. */
export function codeTable(from: string, to: string): Buffer {
  return execFileSync("iconv", ["-f", from, "-t", to], { input: Uint8Array.from({ length: 256 }, (_, code) => code) });
}

/** Of any size up to so many digits, and below zero one time in five. */
function amount(random: Random, most: number): number {
  const size = random.below(10 ** (2 + random.below(most - 1)));
  return random.below(5) === 0 ? -size : size;
}

/** Half of the streets have a comma, and one holder in twenty has quotation marks. */
function characters(random: Random, serial: number): string {
  const name = random.below(20) === 0 ? `"${word(random)}"` : word(random);
  const holder = `${name} ${random.pick(TRADES)}`.padEnd(26).slice(0, 26);
  const town = random.below(2) === 0 ? `, ${word(random)}` : "";
  const street = `${1 + random.below(200)} ${word(random)} ${random.pick(ROADS)}${town}`.padEnd(34).slice(0, 34);
  const credit = amount(random, 9);
  const punched = (credit < 0 ? "}JKLMNOPQR" : "{ABCDEFGHI")[Math.abs(credit) % 10];
  const zoned = digits(Math.abs(credit), 9).slice(0, -1) + punched;
  return digits(serial * 997 + random.below(997), 10) + holder + yymmdd(random) + zoned + street;
}

export function ledger(count: number): Buffer {
  const [random, ebcdic] = [seeded(count), codeTable("LATIN1", "IBM037")];
  const bytes = Buffer.alloc(count * LEDGER.recordLength);
  for (const [serial, record] of cut(bytes, LEDGER.recordLength).entries()) {
    const end = record.write(characters(random, serial), "latin1");
    for (let at = 0; at < end; at++) record[at] = ebcdic[record[at]];
    const balance = amount(random, 11);
    record.write(digits(Math.abs(balance), 11) + (balance < 0 ? "d" : "c"), 85, "hex");
    record.write(`${digits(random.below(20_000), 5)}f`, 91, "hex");
    record.writeInt16BE(amount(random, 4), 94);
    record.writeInt32BE(amount(random, 9), 96);
  }
  return bytes;
}
