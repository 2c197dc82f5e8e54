import { readUint, writeUint } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, latin1 } from "../../../codecs/charsets.ts";
import { dataBytes } from "../../media/options.ts";
import { recordDescriptor } from "../layouts/records.ts";
import { halt } from "./outcome.ts";
import type { Data } from "./requests.ts";
import type { Site } from "./site.ts";

export const DESCRIPTOR = recordDescriptor.size;

export function bytesOf(data: Data, charset: Charset = ebcdic037): Uint8Array {
  return typeof data === "string" ? charset.encode(data) : dataBytes("a record or label", data);
}

/** The bytes, made up to a length if they are shorter. */
export function padded(bytes: Uint8Array, length: number, pad: number = ebcdic037.space): Uint8Array {
  if (bytes.length >= length) return bytes;
  const longer = new Uint8Array(length).fill(pad, bytes.length);
  longer.set(bytes);
  return longer;
}

export function withDescriptor(data: Uint8Array): Uint8Array {
  const record = new Uint8Array(DESCRIPTOR + data.length);
  writeUint(record, 0, recordDescriptor.sizes.length, record.length);
  record.set(data, DESCRIPTOR);
  return record;
}

export function translated(bytes: Uint8Array, table: ArrayLike<number>): Uint8Array {
  return bytes.map((byte) => table[byte]);
}

/** Code page 037 and Latin-1 have the same 256 characters, so these two lose nothing. */
export function toAscii(bytes: Uint8Array): Uint8Array {
  return translated(bytes, ebcdic037.units);
}

export function fromAscii(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte) => ebcdic037.codeOf(latin1.units[byte]));
}

/** A canned message's record has 64 bytes with its descriptor (appendix A.1). */
const MESSAGE_SIZE = 64 - DESCRIPTOR;
const NUMBER_SIZE = 2;

/** The record that stands in for one which names a canned message; any other comes back as it is. */
export function withCannedMessage(record: Uint8Array, { options, provisional }: Site): Uint8Array {
  if (record[0] !== ebcdic037.codeAt("$", 0)) return record;
  if (options.cannedMessages === undefined) {
    halt("table missing", "the manual lacks the canned messages; give them as the engine's cannedMessages option");
  }
  if (record.length <= NUMBER_SIZE) halt("invalid record size", "the record ends before its message number");
  provisional.add("the form of a canned message request");
  const number = readUint(record, 1, NUMBER_SIZE);
  const message = options.cannedMessages[number] ?? halt("table missing", `there is no canned message ${number}`);
  const inserts = [...ebcdic037.decode(record, 1 + NUMBER_SIZE)];
  const text = message.replace(/_/g, () => inserts.shift() ?? " ");
  return ebcdic037.encode(text.padEnd(MESSAGE_SIZE).slice(0, MESSAGE_SIZE));
}
