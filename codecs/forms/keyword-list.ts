// A tag-length-value list with a table of codes, the mark that ends it, and its entries as a macro call.
import { readUint, toHex } from "../bytes.ts";
import type { Reader } from "../cursor.ts";
import { EncodeError, refuse, within } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field } from "../field.ts";
import { bytes, hexInput, hexSchema } from "../fields/bytes.ts";
import { countToRead } from "../fields/count.ts";
import { nameSchema } from "../fields/enumeration.ts";
import { checkKeys } from "../fields/group.ts";
import { checkedItems } from "../fields/sequences.ts";
import { readUnexplained, unexplainedSchema, writeUnexplained, type Unexplained } from "../fields/unexplained.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import { CODE_SIZE, type KeywordTable, type ListedKeyword } from "../notations/keyword-table.ts";
import { operandSchema } from "../notations/operands.ts";
import type { KeywordCodes, KeywordEntry } from "../terms.ts";

const ENTRY_KEYS: readonly string[] = ["keyword", "code", "value", "indirect", "data"];

function bytesOfEntry(given: unknown, table: KeywordTable): Uint8Array {
  checkKeys(given, ENTRY_KEYS);
  const { keyword, code, value, indirect, data } = given;
  if ([value, indirect, data].filter((part) => part !== undefined).length !== 1)
    throw new EncodeError(`needs exactly one of "value", "indirect" and "data"`);
  if (data !== undefined) return table.rawEntry(hexInput(code, CODE_SIZE), (size) => hexInput(data, size));
  const made = table.entry(keyword, indirect === undefined ? value : indirect, indirect !== undefined);
  const ours = toHex(made, 0, CODE_SIZE);
  if (code === undefined || toHex(hexInput(code)) === ours) return made;
  throw new EncodeError(`this entry's code is ${ours}, not ${code}; leave "code" out, or use the codes it came from`);
}

/** `spelling` gives the schema of a known code's value or address, for those who take more spellings than the list. */
export function entrySchema(
  { codes }: KeywordCodes,
  spelling: (entry: KeywordEntry) => JsonObject = ({ size, values = [{ minimum: 0, maximum: 256 ** size - 1 }] }) =>
    operandSchema(values),
): JsonObject {
  const known = codes.map((entry) => {
    const key = entry.values === undefined ? "indirect" : "value";
    const properties = { keyword: nameSchema([entry.keyword]), code: hexSchema(CODE_SIZE), [key]: spelling(entry) };
    return closedObject(properties, ["keyword", key]);
  });
  const raw = closedObject({ keyword: {}, code: hexSchema(CODE_SIZE), data: hexSchema() }, ["code", "data"]);
  return { anyOf: [...known, raw] };
}

/** Entries up to an end mark, which is left for `keywordListEnd`. Each is a two-byte code and its data. */
export function keywordList<Entry = ListedKeyword, Input = Partial<Entry>>(
  meaning: string,
  evidence: Evidence,
  table: KeywordTable,
): Field<Entry[], readonly Input[]> {
  const nextSize = ({ bytes, bit, end }: Reader): number | undefined => table.entrySize(bytes, bit / 8, end / 8);
  const entry = {
    meaning,
    evidence,
    read(from: Reader): Entry {
      const start = from.take((nextSize(from) ?? 0) * 8) / 8;
      from.spend(ENTRY_KEYS.length);
      return table.decode(from.bytes.subarray(start, from.bit / 8)) as Entry;
    },
  };
  return declared<Entry[], readonly Input[]>({
    meaning,
    evidence,
    bits: undefined,
    shape: { kind: "keywordList", label: "entries, up to the end mark", ...table.declaration },
    schema: () => ({ type: "array", items: entrySchema(table.declaration) }),
    read(from) {
      const found: Entry[] = [];
      while (nextSize(from) !== undefined) found.push(from.child(found.length, entry));
      return found;
    },
    write(to, value) {
      for (const [at, given] of checkedItems(value).entries()) within(at, () => to.put(bytesOfEntry(given, table)));
    },
  });
}

/** The end mark of the earlier field `list`. Where there is none, the rest of the room stays raw. */
export function keywordListEnd(
  meaning: string,
  evidence: Evidence,
  list: string,
  table: KeywordTable,
): Field<string | Unexplained> {
  const mark = bytes(CODE_SIZE, meaning, evidence);
  return declared<string | Unexplained, string | Unexplained>({
    meaning,
    evidence,
    bits: undefined,
    shape: { kind: "keywordListEnd", label: "2 bytes", list },
    schema: () => ({ anyOf: [mark.schema(), unexplainedSchema()] }),
    read(from) {
      const isThere =
        from.end - from.bit >= CODE_SIZE * 8 && table.isEnd(readUint(from.bytes, from.bit / 8, CODE_SIZE));
      if (isThere) return mark.read(from);
      return readUnexplained(from, countToRead({ leaving: 0 }, from, 8), "the input ends before an end mark");
    },
    write(to, value = table.declaration.end) {
      if (isObject(value)) writeUnexplained(to, value, undefined);
      else mark.write(to, value as string);
    },
  });
}

/** The entries of the earlier field `list` as a macro call. It takes no room, and encoding ignores it. */
export function keywordCall(
  meaning: string,
  evidence: Evidence,
  { list, operation }: { readonly list: string; readonly operation: string },
  table: KeywordTable,
): Field<string> {
  return declared<string, string>({
    meaning,
    evidence,
    bits: 0,
    shape: { kind: "keywordCall", label: "derived text", list, operation },
    schema: () => ({ type: "string" }),
    read: (from) => table.callText(operation, from.siblings[list] as ListedKeyword[]),
    write(_to, value = "") {
      if (typeof value !== "string") refuse(value, "text");
    },
  });
}
