import { readFileSync } from "node:fs";
import { String as Text, Struct, uint16be, uint32be, uint8 } from "restructure";
import { VTOC_RECORD_SIZE } from "../data.ts";
import { digestOf, timed } from "./timed.ts";
import { decodeAll, encodeAll } from "./vtoc.ts";

const vtocRecord = new Struct({
  name: new Text(8),
  section: uint16be,
  extent: uint16be,
  length: uint32be,
  base: uint32be,
  lrn: uint32be,
  recordLength: uint16be,
  blocking: uint8,
  organisation: new Text(1),
  created: new Text(6),
  retention: new Text(3),
  indexes: uint8,
  keyAddress: uint16be,
  extents: uint8,
  status: uint8,
});

const bytes = readFileSync(process.argv[2]);
// The copy leaves out restructure's hidden properties.
const records = decodeAll(bytes, (at) => ({ ...vtocRecord.fromBuffer(bytes.subarray(at, at + VTOC_RECORD_SIZE)) }));

timed(
  () => encodeAll(records, (record) => vtocRecord.toBuffer(record)),
  (encoded) => digestOf([encoded]),
);
