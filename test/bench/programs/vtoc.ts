import type { Value } from "platter/codecs";
import type { vtocRecord } from "platter/toss";
import { VTOC_RECORD_SIZE } from "../data.ts";

export function decodeAll<Record>(bytes: Uint8Array, decode: (offset: number) => Record): Record[] {
  const records: Record[] = [];
  for (let offset = 0; offset < bytes.length; offset += VTOC_RECORD_SIZE) records.push(decode(offset));
  return records;
}

export function encodeAll<Record>(records: readonly Record[], encode: (record: Record) => Uint8Array): Uint8Array {
  const bytes = new Uint8Array(records.length * VTOC_RECORD_SIZE);
  records.forEach((record, place) => bytes.set(encode(record), place * VTOC_RECORD_SIZE));
  return bytes;
}

/** A record as the peers have it: codes without their names, and the date as its six digits. */
export function storedForm(record: Value<typeof vtocRecord>) {
  const { organisation, created, status } = record;
  return {
    ...record,
    organisation: organisation.code,
    created: created.slice(2).replaceAll("-", ""),
    status: status.code,
  };
}
