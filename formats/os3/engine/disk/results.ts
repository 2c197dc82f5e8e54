import type { MiramResult, Refusal } from "../../miram/miram-file.ts";
import type { Condition } from "../conditions.ts";
import type { KeyInformation, Report } from "../outcome.ts";

const MEANINGS: Readonly<Record<Refusal, readonly [Condition, string]>> = {
  "duplicate-key": ["duplicate key", "another record has that key"],
  "key-changed": ["key changed", "the key may not be changed"],
  "not-found": ["record not found", "the record is no longer there"],
  occupied: ["record exists", "the slot holds a record"],
  "invalid-size": ["invalid record size", "the record does not fit its slot, or lacks part of a key"],
  "invalid-number": ["invalid record number", "no record can have that number"],
  "not-allowed": ["invalid imperative", "the file's format or contents rule that out"],
  "no-space": ["no space", "the volumes are full"],
};

const INDICATORS: Partial<Record<MiramResult["status"], keyof KeyInformation>> = {
  ok: "duplicateKeyCreated",
  "duplicate-key": "duplicateKeyError",
  "key-changed": "keyChangeError",
};

/** A change to a MIRAM file as the program hears of it. */
export function reportOf(result: MiramResult): Report {
  const indicator = result.keys.length === 0 ? undefined : INDICATORS[result.status];
  const names = indicator === undefined ? [] : [indicator, ...result.keys.map((number) => `key${number}`)];
  const keyInformation = Object.fromEntries(names.map((name) => [name, true]));
  if (result.status === "ok") return { keyInformation };
  const [condition, message] = MEANINGS[result.status];
  return { condition, message, keyInformation };
}
