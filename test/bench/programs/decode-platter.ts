import { readFileSync } from "node:fs";
import { vtocRecord } from "platter/toss";
import { digestOf, timed } from "./timed.ts";
import { decodeAll, storedForm } from "./vtoc.ts";

const bytes = readFileSync(process.argv[2]);

timed(
  () => decodeAll(bytes, (offset) => vtocRecord.decode(bytes, offset)),
  (records) => digestOf(records.map((record) => Object.values(storedForm(record)).join())),
);
