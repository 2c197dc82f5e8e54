import { readFileSync } from "node:fs";
import { vtocRecord } from "platter/toss";
import { digestOf, timed } from "./timed.ts";
import { decodeAll, encodeAll } from "./vtoc.ts";

const bytes = readFileSync(process.argv[2]);
const records = decodeAll(bytes, (offset) => vtocRecord.decode(bytes, offset));

timed(
  () => encodeAll(records, (record) => vtocRecord.encode(record)),
  (encoded) => digestOf([encoded]),
);
