import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openImage, openVolumes, recordLayout, type RecordLayoutDefinition } from "../../../formats/index.ts";
import { selectRuns } from "../../../formats/records/selection/select.ts";
import type { RecordSource } from "../../../formats/records/source.ts";
import { seeded } from "../../support/random.ts";
import { people, volume } from "./support.ts";

const asLines = (rows: readonly object[]) => rows.map((row) => JSON.stringify(row)).join("\n");

describe("extracting CSV", () => {
  const rows = [
    { id: -1, name: "=1+2", born: null, balance: "-0.50" },
    { id: 2, name: 'Åse, "A"', born: "1983-04-03", balance: { hex: "12345678ff" } },
  ];

  it("guards formulas, keeps numbers, and shows invalid bytes as hex with a warning", async () => {
    const { load, extract } = await volume();
    await load("in.jsonl", asLines(rows));
    const { code, stdout, stderr } = await extract("--format", "csv");
    expect(stdout).toBe(
      '\ufeffid,name,born,balance\r\n-1,\'=1+2,,-0.50\r\n2,"Åse, ""A""",1983-04-03,hex:12345678ff\r\n',
    );
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/warning: DATA, record 2, field "balance": hex 12345678ff/),
    ]);
    expect((await extract("--decimal", "comma", "--numbered")).stdout).toContain(
      "$number;id;name;born;balance\r\n1;-1;'=1+2;;-0,50\r\n",
    );
  });

  it("has number, text and hex without a layout, and imports again", async () => {
    const [from, to] = [await volume(null), await volume(null)];
    await from.load("in.bin", Buffer.from("@A\0 B   ", "latin1"), "--record-length", "4");
    await from.extract("-o", from.at("out.csv"));
    const csv = readFileSync(from.at("out.csv"), "utf8");
    expect(csv).toBe("\ufeffnumber,text,hex\r\n1,'@A.,40410020\r\n2,B,42202020\r\n");
    expect((await to.load("in.csv", csv.replace(",B,", ",C,"))).stderr).toMatch(/line 3: "text" and "hex" differ/);
    expect((await to.extract()).stdout).toBe("@A\0 B   ");
  });

  it("reads System Ten signs on a System Ten volume", async () => {
    const { load, rows } = await volume({ fields: [people.fields[0]] }, "dmf", "model40");
    await load("in.txt", "007U\n001P\n", "--format", "text");
    expect(await rows()).toEqual([{ id: -75 }, { id: -10 }]);
  });
});

describe("selecting", () => {
  const random = seeded(7);
  const rows = Array.from({ length: 300 }, (_, index) => ({
    id: ((index * 7) % 300) - 50,
    name: random.pick(["ADA", "ADAM", "BO", "CY"]),
    born: random.pick(["1999-12-31", "2001-01-01", "1960-06-06"]),
    balance: (random.below(9) - 4).toFixed(2),
  }));
  type Person = (typeof rows)[number];
  const keys = ["id", "name,dup", "balance,dup", "born,dup"].flatMap((key) => ["--key", key]);

  async function loaded() {
    const made = await volume();
    expect(await made.load("in.jsonl", asLines(rows), ...keys)).toMatchObject({ code: 0 });
    return made;
  }

  it("gives the same records in the file's order, with an index or without", async () => {
    const made = await loaded();
    const cases: [string[], (row: Person) => boolean][] = [
      [["NAME=ADA"], ({ name }) => name === "ADA"],
      [["id=42"], ({ id }) => id === 42],
      [["id=-12"], ({ id }) => id === -12],
      [["balance=-3"], ({ balance }) => balance === "-3.00"],
      [["born=31 Dec 1999", "name!=BO"], ({ born, name }) => born === "1999-12-31" && name !== "BO"],
      [["balance<0,5", "id>=200"], ({ balance, id }) => Number(balance) < 0.5 && id >= 200],
      [["4:3=ADA"], ({ name }) => name.startsWith("ADA")],
    ];
    for (const [conditions, isWanted] of cases) {
      const flags = conditions.flatMap((condition) => ["--where", condition]);
      expect(await made.rows(...flags)).toEqual(rows.filter(isWanted));
      expect(await made.rows(...flags, "--scan")).toEqual(rows.filter(isWanted));
    }
  });

  it("gives a range of keys in the index's order, both ends included", async () => {
    const made = await loaded();
    const ids = async (...flags: string[]) => (await made.rows(...flags)).map(({ id }) => id);
    const idsOf = (isWanted: (row: Person) => boolean) => new Set(rows.filter(isWanted).map(({ id }) => id));
    expect(await ids("--from-key", "98", "--to-key", "101")).toEqual([98, 99, 100, 101]);
    expect(new Set(await ids("--from-key=-12", "--to-key", "1"))).toEqual(idsOf(({ id }) => id >= -12 && id <= 1));
    expect(new Set(await ids("--index", "2", "--from-key", "ADAM", "--to-key", "B"))).toEqual(
      idsOf(({ name }) => name === "ADAM" || name === "BO"),
    );
    expect(new Set(await ids("--key", "born", "--from-key", "1999-01-01"))).toEqual(idsOf(({ born }) => born > "1999"));
    expect(new Set(await ids("--key", "5:1", "--to-key", "hex:44"))).toEqual(idsOf(({ name }) => name[1] === "D"));
  });

  it.each([{ where: ["id=142"] }, { where: [], fromKey: "140", toKey: "143" }])(
    "reads little for %j",
    async (wanted) => {
      const volumes = openVolumes(openImage(readFileSync((await loaded()).image)));
      const whole = volumes.source(volumes.file("DATA"));
      let read = 0;
      const source: RecordSource = {
        ...whole,
        *runs(selection) {
          for (const run of whole.runs(selection)) {
            read += run.count;
            yield run;
          }
        },
      };
      expect([...selectRuns(source, { ...wanted, layout: recordLayout(people) })]).not.toEqual([]);
      expect(read).toBeLessThan(30);
    },
  );

  it.each([
    [["--where", "nmae=BO"], /did you mean "name"/],
    [["--where", "id=x"], /--where id=x: "x" is not a number/],
    [["--where", "id"], /FIELD=VALUE/],
    [["--from-key", "1"], /has no index; give --key/],
  ])("refuses %j", async (flags, message) => {
    const { load, extract } = await volume();
    await load("in.jsonl", asLines(rows.slice(0, 2)));
    expect(await extract(...flags)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("extract, then import", () => {
  const text = { name: "text", offset: 0, length: 10, type: "text", charset: "ebcdic-500" } as const;
  const every: RecordLayoutDefinition = {
    fields: [
      text,
      { name: "uint", offset: 10, length: 8, type: "uint" },
      { name: "int", offset: 18, length: 3, type: "int", scale: 3 },
      { name: "zoned", offset: 21, length: 6, type: "zoned", scale: 3, sign: "system-ten" },
      { name: "packed", offset: 27, length: 12, type: "packed", scale: 2 },
      { name: "bytes", offset: 39, length: 2, type: "bytes" },
      { name: "date", offset: 41, length: 5, type: "date" },
    ],
  };
  const amount = (limit: bigint, scale: number) => fc.bigInt(-limit, limit).map((units) => `${units}e-${scale}`);
  const awkward = fc.constantFrom(..."'\"=+-@,;| \t\r\n\u00a0é1", "hex:", "sep=", "text");
  const row = fc.record({
    text: fc.array(awkward, { maxLength: 5 }).map((parts) => parts.join("").slice(0, 10)),
    uint: fc.bigInt(0n, 2n ** 64n - 1n),
    int: amount(2n ** 23n - 1n, 3),
    zoned: amount(999_999n, 3),
    packed: amount(10n ** 23n - 1n, 2),
    bytes: fc.stringMatching(/^[0-9a-f]{4}$/),
    date: fc.option(
      fc.integer({ min: -7305, max: 29219 }).map((day) => new Date(day * 864e5).toISOString().slice(0, 10)),
    ),
  });

  describe.each([
    ["every type", every, "toss", "PTS6791"],
    ["one text field", { fields: [text] }, "toss", "PTS6791"],
    ["a labelled tape", { ...every, charset: "ebcdic", recordLength: 48 }, "labelled-tape", "tape"],
  ])("keeps every field: %s", (_, definition, system, device) => {
    it.each(["csv", "jsonl", "csv --delimiter tab --decimal comma"])("as %s", async (words) => {
      const [format, ...flags] = words.split(" ");
      const layout = recordLayout(definition);
      await fc.assert(
        fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 150, size: "max" }), async (values) => {
          const records = values.map((value) => layout.encode(value));
          const [from, to] = [await volume(definition, system, device), await volume(definition, system, device)];
          await from.load("in.bin", Buffer.concat(records));
          const { bytes } = await from.extract("--format", format, ...flags);
          expect(await to.load(`in.${format}`, bytes, ...flags)).toMatchObject({ code: 0 });
          expect(await to.rows()).toEqual(records.map((record) => layout.decode(record)));
        }),
        { numRuns: 4 },
      );
    });
  });
});
