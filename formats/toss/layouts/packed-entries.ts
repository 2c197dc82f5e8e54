import { Reader, Writer } from "../../../codecs/cursor.ts";
import { DecodeError, EncodeError, refuse, under } from "../../../codecs/errors.ts";
import { objectSchema } from "../../../codecs/fields/group.ts";
import { content, group, repeat, u32, u8, type Content, type Field } from "../../../codecs/index.ts";
import { isObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { inSection } from "./manual.ts";

export interface PackedEntry {
  storedLength: number;
  key: Content;
  pointer: number;
}

export interface PackedEntryInput {
  /** By default, as few bytes as the key before allows. */
  readonly storedLength?: number;
  readonly key?: Content | string;
  readonly pointer?: number;
}

const documented = inSection("9.3.2");
const MEANING = "An index entry; the last is the dummy, with pointer 0";

/** An entry as it is stored. */
export const packedFields = {
  storedLength: u8("Bytes of the key that are stored; the rest are those of the key before", documented),
  key: content({ from: "storedLength" }, "The whole key, of which only the end is stored", documented),
  pointer: u32("Relative key of the block below or, at level 0, of the data record", documented),
};

const storedEntry = group(MEANING, documented, packedFields);

/** Reads entries in turn, keeping the whole key between them. */
function unpacking(keyLength: number): Field<PackedEntry, never> {
  const whole = new Uint8Array(keyLength);
  const shown = content(keyLength, packedFields.key.meaning, documented);
  let [storedLength, least] = [0, keyLength];
  const key: Field<Content, never> = {
    ...shown,
    read(from) {
      const start = from.take(storedLength * 8) / 8;
      whole.set(from.bytes.subarray(start, start + storedLength), keyLength - storedLength);
      return shown.read(new Reader(whole, 0, keyLength * 8, from.charset, from.options));
    },
  };
  return {
    ...storedEntry,
    read(from) {
      storedLength = from.child("storedLength", packedFields.storedLength);
      if (storedLength < least || storedLength > keyLength) throw new DecodeError("an entry has an impossible length");
      least = 0;
      return { storedLength, key: from.child("key", key), pointer: from.child("pointer", packedFields.pointer) };
    },
  };
}

function named<Result>(name: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    throw under(error, name);
  }
}

/** Writes entries in turn, each packed against the one before. */
function packing(keyLength: number): Field<unknown, PackedEntryInput> {
  const shown = content(keyLength, packedFields.key.meaning, documented);
  const names = Object.keys(packedFields);
  let before: Uint8Array | undefined;
  return {
    ...storedEntry,
    write(to, entry = {}) {
      if (!isObject(entry as unknown)) refuse(entry, `an object with the keys ${names.join(", ")}`);
      const stray = Object.keys(entry).find((name) => !names.includes(name));
      if (stray !== undefined) throw new EncodeError(`unknown key "${stray}"${suggestion(stray, names)}`);
      const whole = new Writer(new Uint8Array(keyLength), undefined, to.charset, to.options);
      named("key", () => shown.write(whole, entry.key));
      let least = keyLength;
      while (least > 0 && whole.bytes[keyLength - least] === before?.[keyLength - least]) least--;
      const { storedLength = least } = entry;
      named("storedLength", () => {
        if (storedLength < least || storedLength > keyLength) {
          refuse(storedLength, `from ${least} to ${keyLength}, as this key needs after the one before; leave it out`);
        }
        packedFields.storedLength.write(to, storedLength);
      });
      to.put(whole.bytes.subarray(keyLength - storedLength));
      named("pointer", () => packedFields.pointer.write(to, entry.pointer));
      before = whole.bytes;
    },
  };
}

/** The entries of an index block, shown with whole keys. The `keyLength` option must be given. */
export const packedEntries: Field<PackedEntry[], readonly PackedEntryInput[]> = {
  ...repeat(storedEntry),
  shape: { kind: "custom", label: "entries with packed keys, up to the first whose pointer is 0" },
  schema: () => ({ type: "array", items: objectSchema(packedFields) }),
  read: (from) => repeat(unpacking(Number(from.options.keyLength)), ({ pointer }) => pointer === 0).read(from),
  write(to, entries = []) {
    const { keyLength } = to.options;
    if (keyLength !== undefined) repeat(packing(Number(keyLength))).write(to, entries);
    else if (entries.length !== 0) throw new EncodeError("needs --key-length, so that the keys can be packed");
  },
};
