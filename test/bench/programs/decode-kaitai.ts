import { readFileSync } from "node:fs";
import { digestOf, peer, timed } from "./timed.ts";
import { decodeAll } from "./vtoc.ts";

const [recordsPath, parserPath] = process.argv.slice(2);
const bytes = readFileSync(recordsPath);
const { KaitaiStream } = peer("kaitai-struct");
const [Parser] = Object.values<new (stream: unknown) => object>(peer(parserPath));

function fieldsOf(record: object): unknown[] {
  const own = Object.entries(record).filter(([key]) => !key.startsWith("_"));
  return own.map(([, value]) => (typeof value === "string" ? value.trimEnd() : value));
}

timed(
  () => {
    const stream = new KaitaiStream(bytes.buffer, bytes.byteOffset);
    return decodeAll(bytes, () => new Parser(stream));
  },
  (records) => digestOf(records.map((record) => fieldsOf(record).join())),
);
