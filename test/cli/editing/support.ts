import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

export const ACCOUNTS = ["--file", "ACCOUNTS", "--layout", "samples/accounts.layout.json"];

/** Runs a command that must succeed. */
export async function done(...args: string[]) {
  const result = await platter(...args);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

/** A scratch folder, with ways to make images and inputs in it. */
export function bench() {
  const at = scratch();
  const file = (name: string, contents: string | Uint8Array) => (writeFileSync(at(name), contents), at(name));
  return {
    at,
    file,
    sample: (name: string) => (copyFileSync(`samples/${name}`, at(name)), at(name)),
    layout: (fields: object[], more: object = {}) => file("layout.json", JSON.stringify({ ...more, fields })),
    async volume(name: string, system: string, ...flags: string[]) {
      const device = system === "toss" ? ["--device", "PTS6791"] : [];
      await done("create", "--system", system, "--name", "WORK", "-o", at(name), ...device, ...flags);
      return at(name);
    },
  };
}

/** The records of a file, as Latin-1, after the volume has passed its checker. */
export async function recordsOf(image: string, name: string, ...flags: string[]) {
  expect((await done("validate", image)).stdout).not.toMatch(/error|warning/);
  const { stdout } = await done("extract", image, "--file", name, "--format", "jsonl", ...flags);
  const lines = stdout.split("\n").filter(Boolean);
  return lines.map((line) => Buffer.from(JSON.parse(line).hex, "hex").toString("latin1"));
}

export const bytes = (...records: string[]) => Buffer.from(records.join(""), "latin1");

/** Runs a command that must be refused and leave the image alone, and gives its message. */
export async function refusal(image: string, code: number, ...args: string[]) {
  const before = readFileSync(image);
  const result = await platter(...args);
  expect([result.code, readFileSync(image).equals(before)], result.stderr).toEqual([code, true]);
  return result.stderr;
}
