import { readUint, toHex } from "../../../codecs/bytes.ts";
import type { LayoutOptions, Reader } from "../../../codecs/cursor.ts";
import { EncodeError, InputError, refuse } from "../../../codecs/errors.ts";
import { provisional } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { bytes, HEX_SCHEMA, hexInput } from "../../../codecs/fields/bytes.ts";
import { repeat } from "../../../codecs/fields/sequences.ts";
import {
  readUnexplained,
  UNEXPLAINED_SCHEMA,
  writeUnexplained,
  type Unexplained,
} from "../../../codecs/fields/unexplained.ts";
import { isObject, type JsonObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { inCdi } from "../layouts/sources.ts";
import { codeTable, type CodeTable } from "./code-table.ts";
import { bigEndian, CODE_SIZE, decodeEntry, entryBytes, entrySize, macroCall, type RibEntry } from "./entries.ts";
import { parseSymbols, type Symbols } from "./expressions.ts";
import { keywordNamed, operandText, specified } from "./specification.ts";

export function codesIn({ equates }: LayoutOptions): CodeTable {
  return codeTable(equates === undefined ? undefined : String(equates));
}

export function symbolsIn({ symbol }: LayoutOptions): Symbols {
  return parseSymbols(symbol === undefined ? [] : [String(symbol)]);
}

const lostMark = provisional("section 4.1.1.2.3 gives the mark two bytes, and its value is lost");
const mark = bytes(CODE_SIZE, "Start mark (RB$STRT)", lostMark);

export const startMark: Field<string> = {
  ...mark,
  write: (to, value) => mark.write(to, value ?? toHex(bigEndian(codesIn(to.options).start.code, CODE_SIZE))),
};

export const endMark: Field<string | Unexplained> = {
  meaning: "End mark (RB$REND)",
  evidence: lostMark,
  bits: undefined,
  shape: { kind: "custom", label: "2 bytes" },
  schema: () => ({ anyOf: [HEX_SCHEMA, UNEXPLAINED_SCHEMA] }),
  read(from) {
    const left = (from.end - from.bit) / 8;
    const isThere = left >= CODE_SIZE && codesIn(from.options).isEnd(readUint(from.bytes, from.bit / 8, CODE_SIZE));
    return isThere ? mark.read(from) : readUnexplained(from, left, "the input ends before an end mark");
  },
  write(to, value) {
    if (isObject(value)) writeUnexplained(to, value, undefined);
    else mark.write(to, (value as string | undefined) ?? toHex(bigEndian(codesIn(to.options).end.code, CODE_SIZE)));
  },
};

/** An entry as `encode` takes it: as decoded, or with its value spelt in any way that a keyword's may be. */
export type RibEntryInput = Partial<Omit<RibEntry, "value" | "indirect">> & {
  value?: unknown;
  indirect?: number | string;
};

const ENTRY_PROPERTIES: JsonObject = {
  keyword: { anyOf: [{ type: "string" }, { type: "null" }] },
  code: HEX_SCHEMA,
  value: {},
  indirect: { anyOf: [{ type: "integer" }, { type: "string" }] },
  data: HEX_SCHEMA,
};

function bytesOfEntry(given: RibEntryInput | undefined, options: LayoutOptions): Uint8Array {
  if (!isObject(given)) refuse(given, `an object with a "keyword" and a "value"`);
  const names = Object.keys(ENTRY_PROPERTIES);
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray !== undefined) throw new InputError(`unknown key "${stray}"${suggestion(stray, names)}`);
  const { keyword, code, value, indirect, data } = given;
  if ([value, indirect, data].filter((part) => part !== undefined).length !== 1) {
    throw new InputError(`needs exactly one of "value", "indirect" and "data"`);
  }
  const codes = codesIn(options);
  if (data !== undefined) {
    const head = hexInput(code, CODE_SIZE);
    const number = readUint(head, 0, CODE_SIZE);
    if (codes.isEnd(number)) refuse(code, "the code of an entry: it would end the RIB");
    return Uint8Array.of(...head, ...hexInput(data, codes.meaningOf(number)?.size ?? number & 0xff));
  }
  const name = keywordNamed(String(keyword));
  const made = entryBytes(
    typeof indirect === "number" && name === "BASE"
      ? { keyword: name, indirect }
      : specified(name, operandText(name, value ?? { indirect }), symbolsIn(options)),
    codes,
  );
  const ours = toHex(made, 0, CODE_SIZE);
  if (code === undefined || toHex(hexInput(code)) === ours) return made;
  throw new InputError(
    `this entry's code is ${ours}, not ${code}; leave "code" out, or give the --equates it came from`,
  );
}

function nextSize(from: Reader): number | undefined {
  return entrySize(from.bytes, from.bit / 8, from.end / 8, codesIn(from.options));
}

const entry: Field<RibEntry, RibEntryInput> = {
  meaning: "A keyword's 2-byte code, whose low byte is the length of the data that follows",
  evidence: inCdi("B.1"),
  bits: undefined,
  shape: { kind: "custom", label: "a code and its data" },
  schema: () => ({ type: "object", properties: ENTRY_PROPERTIES, additionalProperties: false }),
  read(from) {
    const start = from.take((nextSize(from) ?? CODE_SIZE) * 8) / 8;
    return decodeEntry(from.bytes.subarray(start, from.bit / 8), codesIn(from.options));
  },
  write(to, value) {
    try {
      to.put(bytesOfEntry(value, to.options));
    } catch (error) {
      throw error instanceof InputError && !(error instanceof EncodeError) ? new EncodeError(error.message) : error;
    }
  },
};

export const entries: Field<RibEntry[], readonly RibEntryInput[]> = {
  ...repeat(entry),
  shape: { kind: "custom", label: "entries, up to the end mark" },
  read(from) {
    const found: RibEntry[] = [];
    while (nextSize(from) !== undefined) found.push(from.child(found.length, entry));
    return found;
  },
};

export const macro: Field<string> = {
  meaning: `The macro call. It takes no room, and is encoded only where there is no "entries"`,
  evidence: inCdi("4.1.1.2.3"),
  bits: 0,
  shape: { kind: "custom", label: "derived text" },
  schema: () => ({ type: "string" }),
  read: (from) => macroCall(from.siblings.entries as RibEntry[]),
  write: () => undefined,
};
