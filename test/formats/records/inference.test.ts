import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ebcdic037, iso646, sixbit } from "../../../codecs/charsets.ts";
import { inferLayout, openImage, openVolumes, recordLayout, type InferredLayout } from "../../../formats/index.ts";
import { likelyRecordLength } from "../../../formats/records/inference/record-length.ts";
import { accuracyOf, averaged } from "../../support/business/accuracy.ts";
import { businessFile, SEEDS } from "../../support/business/file.ts";
import { PUBLIC_FILES, readPublic } from "../../support/business/public.ts";
import { seeded } from "../../support/random.ts";
import { hasShared, sharedBytes, sharedPath } from "../../support/shared.ts";

const NAMES = ["ABEL", "DE VRIES", "ANDERSSON", "NG", "MILLER", "O'BRIEN", "FOX"];
const rows = <T>(count: number, make: (row: number) => T) => Array.from({ length: count }, (_, row) => make(row));
const digits = (value: number, count: number) => String(value).padStart(count, "0");
const outline = ({ fields }: InferredLayout) => fields.map(({ name, length, type }) => `${name} ${length} ${type}`);

function expectCover({ fields, recordLength }: InferredLayout) {
  expect(fields.map(({ offset }) => offset)).toEqual([
    0,
    ...fields.slice(0, -1).map(({ offset, length }) => offset + length),
  ]);
  expect(fields.at(-1)!.offset + fields.at(-1)!.length).toBe(recordLength);
}

describe("on generated files that the weights were not learnt from", () => {
  const files = rows(60, (index) => businessFile(SEEDS.tuning + index));
  const layouts = files.map(({ records }) => inferLayout(records));

  it("finds the boundaries", () => {
    const { precision, recall } = averaged(files.map(({ fields }, index) => accuracyOf(layouts[index].fields, fields)));
    expect(precision).toBeGreaterThan(0.88);
    expect(recall).toBeGreaterThan(0.8);
  });

  it("finds the character sets", () => {
    expect(layouts.map(({ charset }) => charset)).toEqual(files.map(({ charset }) => charset.name));
  });

  it("is right more often where it is confident", () => {
    const judged = layouts.flatMap(({ fields }, index) =>
      fields.map(({ offset, length, confidence }) => ({
        confidence,
        isRight: files[index].fields.some((field) => field.offset === offset && field.length === length),
      })),
    );
    const rightShare = (some: typeof judged) => some.filter(({ isRight }) => isRight).length / some.length;
    expect(rightShare(judged.filter(({ confidence }) => confidence >= 0.9))).toBeGreaterThan(0.93);
    expect(rightShare(judged.filter(({ confidence }) => confidence < 0.4))).toBeLessThan(0.5);
  });

  it("finds the record lengths", () => {
    const fixed = files.filter(({ isFixed, records }) => isFixed && records.length > 1);
    const found = fixed.filter(({ records, recordLength }) => {
      const bytes = Buffer.concat(records);
      return likelyRecordLength(bytes.subarray(0, 1 << 15), bytes.length, false) === recordLength;
    });
    expect(found.length).toBeGreaterThan(0.93 * fixed.length);
  });
});

it.skipIf(!hasShared)("reaches the goal on the public files", () => {
  const results = PUBLIC_FILES.map((file) => readPublic(sharedPath("copybooks"), file)).map(({ records, fields }) =>
    accuracyOf(inferLayout(records).fields, fields),
  );
  expect(averaged(results).precision).toBeGreaterThan(0.8);
  expect(averaged(results).recall).toBeGreaterThan(0.65);
});

it.each([ebcdic037, iso646])("gives each field its type in $name", (charset) => {
  const random = seeded(1);
  const records = rows(80, (row) =>
    Buffer.concat([
      charset.encode(`${digits(row + 1, 6)}${random.pick(NAMES).padEnd(20)}`),
      charset.encode(`19${70 + random.below(14)}${digits(1 + random.below(12), 2)}${digits(1 + random.below(28), 2)}`),
      Buffer.from(`${digits(random.below(900_000), 9)}${random.pick([..."ccd"])}`, "hex"),
      charset.encode(`${random.pick([..."YN"])}${digits(random.below(5000), 6)}${random.pick([..."{ABCDEFGHI}JKL"])}`),
      Buffer.from(digits(0, 4) + random.below(60_000).toString(16).padStart(4, "0"), "hex"),
      charset.encode("V2"),
      Buffer.from(
        `0${70 + random.below(14)}${digits(1 + random.below(12), 2)}${digits(1 + random.below(28), 2)}f`,
        "hex",
      ),
      charset.encode(" ".repeat(9)),
    ]),
  );
  const layout = inferLayout(records);
  expect(layout).toMatchObject({ inferred: true, recordLength: 66, charset: charset.name });
  expect(outline(layout)).toEqual([
    "number_0 6 zoned",
    "text_6 20 text",
    "date_26 8 date",
    "number_34 5 packed",
    "flag_39 1 text",
    "number_40 7 zoned",
    "number_47 4 uint",
    "constant_51 2 text",
    "date_53 4 date",
    "filler_57 9 text",
  ]);
  expect(layout.fields[0].samples).toEqual(["1", "2", "3"]);
  expect(layout.fields[5].sign).toBe("overpunch");
});

it("knows System Ten's sign in its own character set", () => {
  const random = seeded(2);
  const records = rows(40, () =>
    sixbit.encode(
      `${random.pick(NAMES).padEnd(12)}00${digits(random.below(999), 3)}${random.pick([..."0123456789PQRSTUVWXY"])}`,
    ),
  );
  expect(inferLayout(records, { charset: "sixbit" }).fields[1]).toMatchObject({
    offset: 12,
    length: 6,
    sign: "system-ten",
  });
});

it("parts digits at the edge of a key, where nothing else would", () => {
  const random = seeded(3);
  const records = rows(50, () => iso646.encode(rows(11, () => random.below(10)).join("")));
  expect(outline(inferLayout(records))).toEqual(["number_0 11 zoned"]);
  const keys = [{ items: [{ offset: 0, length: 5 }] }];
  expect(outline(inferLayout(records, { keys }))).toEqual(["number_0 5 zoned", "number_5 6 zoned"]);
});

it("is not misled by a header and a trailer", () => {
  const details = rows(12, (row) =>
    Buffer.concat([
      ebcdic037.encode(NAMES[row % 7].padEnd(10)),
      Buffer.from(`${digits(row * 731, 7)}c${digits(row * 37, 5)}d`, "hex"),
    ]),
  );
  const records = [ebcdic037.encode("HEADER 1983-04-03"), ...details, ebcdic037.encode("TRAILER 000000012")];
  expect(outline(inferLayout(records))).toEqual(["text_0 10 text", "number_10 4 packed", "number_14 3 packed"]);
});

it("samples all through a long file, and covers its longest record", () => {
  function* records() {
    for (let row = 0; row < 20_000; row++)
      yield iso646.encode(`${NAMES[row % 7].padEnd(10)}${row < 10_000 ? "" : "1983-04-03"}`.padEnd(20));
    yield new Uint8Array(9000);
  }
  const layout = inferLayout(records());
  expect(outline(layout).slice(0, 2)).toEqual(["text_0 10 text", "date_10 10 text"]);
  expect(layout.recordLength).toBe(9000);
  expectCover(layout);
});

it("covers any records, and gives back the bytes of any other record", () => {
  const byte = fc.oneof(
    fc.constantFrom(0, 0x20, 0x30, 0x31, 0x40, 0x0c, 0x1d, 0xf0, 0xf1, 0xc1, 0xd0, 0xff),
    fc.nat(255),
  );
  const anyRecords = fc.array(fc.array(byte, { minLength: 1, maxLength: 30 }), { minLength: 1, maxLength: 6 });
  const business = fc.nat(1000).map((seed) => businessFile(seed).records.slice(0, 10));
  fc.assert(
    fc.property(
      fc.oneof(anyRecords, business),
      fc.array(fc.tuple(fc.nat(), byte), { maxLength: 40 }),
      (records, changes) => {
        const definition = inferLayout(records.map((record) => Uint8Array.from(record)));
        expectCover(definition);
        const other = new Uint8Array(definition.recordLength);
        other.set(records[0]);
        for (const [at, value] of changes) other[at % other.length] = value;
        const layout = recordLayout(JSON.parse(JSON.stringify(definition)));
        expect(layout.encode(layout.decode(other))).toEqual(other);
      },
    ),
    { numRuns: 80 },
  );
});

it("ends a record of varying length with its last value", () => {
  const fields = [
    { name: "count", offset: 0, length: 2, type: "zoned" },
    { name: "note", offset: 2, length: 6, type: "text" },
  ] as const;
  const layout = recordLayout({ varyingLength: true, fields });
  const records = ["07AB ", "07", "0"].map((text) => iso646.encode(text));
  const decoded = records.map((record) => layout.decode(record));
  expect(decoded).toEqual([
    { count: 7, note: "AB " },
    { count: 7, note: null },
    { count: { hex: "30" }, note: null },
  ]);
  expect(decoded.map((row) => layout.encode(row))).toEqual(records);
  const counted = [fields[0], { ...fields[1], occurs: 2, dependingOn: "count" }];
  expect(() => recordLayout({ varyingLength: true, fields: counted })).toThrow('"varyingLength" does not go with');
});

it("finds the record length of a file that is cut short, and none in noise", () => {
  const bytes = iso646
    .encode(rows(90, (row) => `${digits(row, 5)}${NAMES[row % 7].padEnd(24)}${digits(row * row, 8)}`).join(""))
    .subarray(0, -11);
  expect(likelyRecordLength(bytes, bytes.length, true)).toBe(37);
  expect(likelyRecordLength(seeded(4).bytes(6000), 6000, true)).toBeUndefined();
});

it("refuses what it cannot use", () => {
  expect(() => inferLayout([])).toThrow("no layout can be inferred from no records");
  expect(() => inferLayout([new Uint8Array(0)])).toThrow("from empty records");
  expect(() => inferLayout(new Uint8Array(80) as never)).toThrow("the records of inferLayout");
  expect(() => inferLayout(["text"] as never)).toThrow("a record of inferLayout");
  expect(() => inferLayout([new Uint8Array(1)], { keys: ["0:6"] } as never)).toThrow('"keys" of inferLayout');
});

describe("makes no number that a spreadsheet would round", () => {
  const longest = ({ fields }: InferredLayout) =>
    Math.max(
      0,
      ...fields.flatMap(({ type, samples }) =>
        (/^(zoned|u?int)$/.test(type) ? samples : []).map(({ length }) => length),
      ),
    );

  it("of a long run of digits", () => {
    const layout = inferLayout(
      rows(50, (row) => iso646.encode(`${"1234567890".repeat(3)}${NAMES[row % 7].padEnd(10)}`)),
    );
    expect(longest(layout)).toBeLessThan(16);
  });

  it("of bytes that follow no pattern", () => {
    const noise = (row: number) => Uint8Array.from(createHash("sha256").update(String(row)).digest());
    expect(inferLayout(rows(200, noise)).fields.filter(({ type, length }) => type !== "bytes" && length > 8)).toEqual(
      [],
    );
  });

  it.skipIf(!hasShared)("of a real printout, which is all text", () => {
    const volumes = openVolumes(openImage(sharedBytes("media/readtape-ibm-ljs009.tap")));
    const layout = inferLayout(volumes.records(volumes.files[0]));
    expect(layout.fields.filter(({ type }) => /int|bytes/.test(type))).toEqual([]);
    expect(longest(layout)).toBeLessThan(16);
  });
});
