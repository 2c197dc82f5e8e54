// The quick way from CSV to records gives the records, the warnings and the refusals of the plain way.
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { toHex } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { oneRecord } from "../../../formats/access/records.ts";
import { CsvRow, IRREGULAR } from "../../../formats/records/csv/row.ts";
import { eachRow } from "../../../formats/records/csv/rows.ts";
import { readCsv } from "../../../formats/records/input/csv.ts";
import { recordLayout, type RecordLayout } from "../../../formats/records/layout/record-layout.ts";
import { csvForm } from "../../../formats/records/output/rows.ts";
import { FaultList } from "../../../formats/records/text/fault-list.ts";
import type { Conventions } from "../../../formats/records/text/spellings.ts";
import { RowScanner } from "../../../formats/records/transcription/row-scanner.ts";
import { seeded, type Random } from "../../support/random.ts";
import { anyLayout, anyRecord, COMMON_RECORD, commonLayout, oneIn } from "./generated-layouts.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 0);
const SLIPS = [..."0019.,-+ '\"=eA\n", "", "", "000", "hex:"];

afterEach(() => vi.restoreAllMocks());

async function plainly<Result>(action: () => Promise<Result>) {
  vi.spyOn(CsvRow.prototype, "split").mockReturnValue(IRREGULAR);
  vi.spyOn(RowScanner.prototype, "field").mockReturnValue(false);
  return action().finally(() => vi.restoreAllMocks());
}

async function imported(chunks: string[], layout: RecordLayout, conventions: Conventions = {}) {
  const warnings: string[] = [];
  const { charset, recordLength } = layout;
  const options = { ...conventions, layout, charset, recordLength, warn: (text: string) => warnings.push(text) };
  try {
    const { batch, numbers } = await readCsv({ name: "in", chunks: () => chunks }, options);
    const records = Array.from(batch.each(), (record, index) => `${batch.place(index)}: ${toHex(record)}`);
    return { records, numbers, origin: batch.origin, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: error.message };
  }
}

/** Puts a character in, or in the place of another. */
function slipped(random: Random, line: string) {
  const at = random.below(line.length - 1);
  return line.slice(0, at) + random.pick(SLIPS) + line.slice(at + random.below(2));
}

function anyCsv(random: Random, layout: RecordLayout) {
  const delimiter = random.pick([...",,;\t"]);
  const numbered = oneIn(random, 4);
  const [point, comma] = (["point", "comma"] as const).map((decimal) =>
    csvForm(layout, { delimiter, decimal, numbered, hasDoubts: () => false }),
  );
  const forms = random.pick([[point], [point], [comma], [point, point, comma]]);
  const lines = Array.from({ length: 12 }, (_, index) => {
    const bytes = anyRecord(random, layout, !oneIn(random, 12));
    return random.pick(forms).lineOf(oneRecord(index + 1, bytes), layout.read(bytes));
  });
  for (let left = random.pick([0, 1, 1, 8]); left > 0; left--) {
    const at = random.below(lines.length);
    lines[at] = slipped(random, lines[at]);
  }
  // Only the first chunk is looked at beforehand, so the rest may show the conventions late.
  const cut = random.below(lines.length);
  return [point.header.slice(1) + lines.slice(0, cut).join(""), lines.slice(cut).join("")];
}

it("records are the same either way", async () => {
  let taken = 0;
  for (let seed = SEED; seed < SEED + 200; seed++) {
    const random = seeded(seed);
    const layout = anyLayout(random);
    const chunks = anyCsv(random, layout);
    const conventions = { decimal: oneIn(random, 4) ? random.pick(["point", "comma"] as const) : undefined };
    const quick = await imported(chunks, layout, conventions);
    expect(quick, `seed ${seed}`).toEqual(await plainly(() => imported(chunks, layout, conventions)));
    if (quick.refusal === undefined) taken++;
  }
  expect(taken).toBeGreaterThan(50);
});

it("a cell at the edge of what is taken quickly means the same either way", async () => {
  const edges = [
    ["", "=A", '="07"', "'=A", "'A", "hex:c1", "hexed", "ABCDEF ", "A\u0308", "\u0007", "€"],
    ["", "-0.00", "-", "1.", ".5", "1.230", "1.234", "999.99", "1000", "0001.5", "1.5.", "1e2"],
    ["-0", "99", "100", "-99", "1.0", "+1"],
    ["32767", "32768", "-32768", "-32769", "99999"],
    ["", "1949-12-31", "2049-12-31", "2050-01-01", "1983-02-29", "1984-12-31", "1983-4-031", "1983-0a-03"],
  ];
  const layout = commonLayout();
  for (const [column, cells] of edges.entries()) {
    for (const cell of cells) {
      const row = ["A", "1.5", "1", "1", "1983-04-03"].with(column, cell);
      const chunks = [`name,sum,size,count,day\n${row.join(",")}\n`];
      const read = () => imported(chunks, layout, { decimal: "point" });
      expect(await read(), cell).toEqual(await plainly(read));
    }
  }
});

it("decimal marks mean the same either way, in whatever order the file shows them", async () => {
  const layout = recordLayout({
    fields: [0, 5].map((offset) => ({ name: `at${offset}`, offset, length: 5, type: "packed", scale: 3 })),
  });
  const amount = fc.constantFrom("1.234", "1,234", "-12.345", "1.5", "1,5", "0.234", "1234,567", "7");
  const rows = fc.array(fc.tuple(amount, amount), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(rows, rows, fc.constantFrom(",", ";"), async (first, later, delimiter) => {
      const chunks = [[["at0", "at5"], ...first], later].map((part) =>
        part.map((cells) => `"${cells.join(`"${delimiter}"`)}"\n`).join(""),
      );
      expect(await imported(chunks, layout)).toEqual(await plainly(() => imported(chunks, layout)));
    }),
    { numRuns: 300 },
  );
});

it("rows are split as csv-parse splits them, wherever the chunks end", async () => {
  const header = { line: 1, delimiter: ",", names: ["a"], isSpaced: false };
  async function rowsOf(chunks: string[]) {
    const [rows, faults]: [unknown[], FaultList] = [[], new FaultList("in")];
    await eachRow({ name: "in", chunks: () => chunks }, header, faults, (row, line) => rows.push([line, row.cells()]));
    return { rows, isSound: faults.isEmpty };
  }
  const piece = fc.constantFrom(...'aé ,,"\r\n\0', '""', ',"', '",', '"\r\n', "\r\n");
  const chunk = fc.string({ unit: piece, minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(fc.array(chunk, { maxLength: 4 }), async (body) => {
      expect(await rowsOf(["a\n", ...body])).toEqual(await plainly(() => rowsOf(["a\n", ...body])));
    }),
    { numRuns: 500 },
  );
});

it("makes no value of a cell that is spelt as extract spells it", async () => {
  const layout = commonLayout();
  const writes = layout.columns.map((column) => vi.spyOn(column, "write"));
  const text = 'name,sum,size,count,day\r\n"A,""Ä",-0.05,-12,-256,1983-04-03\r\n';
  const { records } = await imported([text], layout, { decimal: "point" });
  expect(records).toEqual([`line 2: ${COMMON_RECORD}`]);
  for (const write of writes) expect(write).not.toHaveBeenCalled();
});
