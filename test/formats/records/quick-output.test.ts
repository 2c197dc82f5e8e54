// The quick way from records to rows gives the bytes and the warnings of the plain way.
import { afterEach, expect, it, vi } from "vitest";
import { concatBytes } from "../../../codecs/bytes.ts";
import { oneRecord, type RecordRun } from "../../../formats/access/records.ts";
import { recordLayout, type RecordLayout } from "../../../formats/records/layout/record-layout.ts";
import { writeRecords, type OutputOptions } from "../../../formats/records/output/write-records.ts";
import { RowPrinter } from "../../../formats/records/transcription/row-printer.ts";
import { seeded } from "../../support/random.ts";
import { anyLayout, anyRecord, COMMON_RECORD, commonLayout, oneIn } from "./generated-layouts.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 0);

afterEach(() => vi.restoreAllMocks());

function written(runs: RecordRun[], format: "csv" | "jsonl", layout: RecordLayout, given: Partial<OutputOptions> = {}) {
  const told: unknown[] = [];
  const options: OutputOptions = {
    ...{ name: "in", charset: layout.charset, delimiter: ",", decimal: undefined, numbered: false, isShown: false },
    longest: layout.recordLength,
    hasDoubts: () => runs.some(({ doubt }) => doubt !== undefined),
    onInvalid: (number, { field }, cell) => told.push([number, field.name, cell]),
    onRemark: (number, remark) => told.push([number, remark]),
    warn: (message) => told.push(message),
    ...given,
  };
  const chunks = Array.from(writeRecords(runs, format, layout, options), (chunk) => chunk.slice());
  return { text: Buffer.concat(chunks).toString(), told };
}

it.each(["csv", "jsonl"] as const)("%s is the same either way", (format) => {
  for (let seed = SEED; seed < SEED + 200; seed++) {
    const random = seeded(seed);
    const layout = anyLayout(random);
    const { recordLength: length } = layout;
    const spaced = Array.from({ length: 8 }, () => [anyRecord(random, layout, true), random.bytes(2)]);
    const runs = [
      { number: 1, bytes: concatBytes(spaced.flat()), count: 8, length, stride: length + 2 },
      ...Array.from({ length: 16 }, (_, index) => oneRecord(9 + index, anyRecord(random, layout, false))),
      oneRecord(30, new Uint8Array(1), { text: layout.charset.decode(anyRecord(random, layout, true)) }),
      oneRecord(31, anyRecord(random, layout, true), oneIn(random, 4) ? { doubt: "=why" } : {}),
    ];
    const options = {
      delimiter: random.pick([...",,,;;\t|-. §:"]),
      decimal: random.pick([undefined, "point", "comma"] as const),
      numbered: oneIn(random, 3),
    };
    const quick = written(runs, format, layout, options);
    const declining = vi.spyOn(RowPrinter.prototype, "print").mockReturnValue(false);
    expect(quick, `seed ${seed}`).toEqual(written(runs, format, layout, options));
    declining.mockRestore();
  }
});

it("reads no value of a record whose fields are common and in order", () => {
  const layout = commonLayout();
  const runs = [oneRecord(1, Buffer.from(COMMON_RECORD, "hex"))];
  const reads = layout.columns.map((column) => vi.spyOn(column, "read"));
  expect(written(runs, "csv", layout).text).toBe(
    '\ufeffname,sum,size,count,day\r\n"A,""Ä",-0.05,-12,-256,1983-04-03\r\n',
  );
  expect(written(runs, "jsonl", layout).text).toBe(
    '{"name":"A,\\"Ä","sum":"-0.05","size":-12,"count":-256,"day":"1983-04-03"}\n',
  );
  for (const read of reads) expect(read).not.toHaveBeenCalled();
});

it("places records rightly when they have more kinds than are kept", () => {
  const layout = recordLayout({
    version: 2,
    fields: [
      { name: "kind", offset: 0, length: 2, type: "uint" },
      { name: "rare", offset: 2, length: 1, type: "text", when: { field: "kind", values: ["3", "4999"] } },
      { name: "usual", offset: 2, length: 1, type: "uint", redefines: "rare" },
    ],
  });
  const kinds = Array.from({ length: 10_000 }, (_, index) => index % 5000);
  const runs = kinds.map((kind, index) => oneRecord(index + 1, Uint8Array.of(kind >> 8, kind, 65)));
  const rows = kinds.map((kind) => (kind === 3 || kind === 4999 ? `${kind},A,\r\n` : `${kind},,65\r\n`));
  expect(written(runs, "csv", layout).text).toBe(`\ufeffkind,rare,usual\r\n${rows.join("")}`);
  expect([3, 4999].map((index) => layout.knownPlacement(runs[index].bytes, 0, 3) !== undefined)).toEqual([true, false]);
});
