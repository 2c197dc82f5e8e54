import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { standardFile } from "../../../formats/gcos8/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { jsonLines } from "./support.ts";

function files(copybook: string, data: string | Uint8Array) {
  const at = scratch();
  writeFileSync(at("book"), copybook);
  writeFileSync(at("data"), data);
  const extract = (...flags: string[]) => platter("extract", at("data"), "--layout", at("book"), ...flags);
  /** Into a new volume, with the bytes of the file that it makes. */
  async function load(name: string, text: string, system: string[], ...flags: string[]) {
    writeFileSync(at(name), text);
    await platter("create", "--system", ...system, "--name", "WORK", "-o", at("volume"), "--force");
    const done = await platter(
      "import",
      at("volume"),
      "--file",
      "DATA",
      "--from",
      at(name),
      "--layout",
      at("book"),
      ...flags,
    );
    return { ...done, stored: (await platter("extract", at("volume"), "--file", "DATA", "--format", "text")).stdout };
  }
  return { at, extract, load };
}

const TOSS = ["toss", "--device", "PTS6791"];

describe("several kinds of record", () => {
  const BOOK = `01 R. 05 KIND PIC X. 88 IS-ORDER VALUE 'O' 'P'. 05 WHO PIC X(5).
    05 BUY REDEFINES WHO. 10 N PIC 9. 10 PRICE PIC 9V9 OCCURS 0 TO 2 DEPENDING ON N.`;
  const RECORDS = ["CABEL ", "O21234", "P156  ", "?WHAT "];
  const KINDS = ["--kind", "WHO:KIND=C", "--kind", "buy:is-order"];

  it.each(["csv", "jsonl"])("go out as %s and come in again", async (format) => {
    const { extract, load } = files(BOOK, RECORDS.join(""));
    const { stdout, stderr } = await extract(...KINDS, "--format", format);
    expect(stderr).toMatch(/^warning: data, record 4: it is of no kind/);
    expect((await load(`rows.${format}`, stdout, TOSS, ...KINDS)).stored).toBe(`${RECORDS.join("\n")}\n`);
    const variable = await load(`rows.${format}`, stdout, ["labelled-tape"], ...KINDS, "--record-format", "VB");
    expect(variable.stored.split("\n")[2]).toBe("P156");
  });

  it("go to a CSV file each, which can be imported", async () => {
    const { at, extract, load } = files(BOOK, RECORDS.join(""));
    await extract(...KINDS, "--by-kind", "-o", at("kinds"));
    const written = readdirSync(at("kinds"))
      .sort()
      .map((name) => [name, readFileSync(at("kinds", name), "utf8").slice(1)]);
    expect(written).toEqual([
      ["BUY.csv", "$number,KIND,N,PRICE_1,PRICE_2\r\n2,O,2,1.2,3.4\r\n3,P,1,5.6,\r\n"],
      ["WHO.csv", "$number,KIND,WHO\r\n1,C,ABEL\r\n"],
      ["unmatched.csv", "$number,KIND,$unmatched\r\n4,?,5748415420\r\n"],
    ]);
    expect((await load("buy.csv", written[0][1], TOSS, ...KINDS)).stored).toBe("O21234\nP156  \n");
    expect(await extract("--by-kind", "-o", at("none"))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("give --kind"),
    });
  });

  it("are selected only by the fields that they have", async () => {
    const { stdout } = await files(BOOK, RECORDS.join("")).extract(
      ...KINDS,
      "--where",
      "PRICE_2>0",
      "--format",
      "jsonl",
    );
    expect(jsonLines(stdout)).toEqual([{ KIND: "O", BUY: { N: 2, PRICE: ["1.2", "3.4"] } }]);
  });

  it("are refused with a value that their kind or count has no place for", async () => {
    const { stderr } = await files(BOOK, "").load(
      "rows.csv",
      "KIND,WHO,N,PRICE_1,PRICE_2\nO,ABEL,1,1.2,3.4\n",
      TOSS,
      ...KINDS,
    );
    expect(stderr).toMatch(/column 2 \(WHO\): .*no place[^]*column 5 \(PRICE_2\): .*no place/);
  });
});

describe("an array that other fields follow", () => {
  const BOOK = "05 N PIC 9. 05 T PIC XX OCCURS 1 TO 3 DEPENDING ON N. 05 TOTAL PIC 99.";
  it.each([
    ["shrunk, with nothing between records", "1AB072ABCD08", /^$/],
    ["shrunk and padded", "1AB07    2ABCD08  ", /^$/],
    ["stored in full", "1AB    072ABCD  08", /seems to store the unused elements/],
  ])("is found to be %s", async (_, data, warning) => {
    const { stdout, stderr } = await files(BOOK, data).extract("--format", "jsonl");
    expect(jsonLines(stdout)).toEqual([
      { N: 1, T: ["AB"], TOTAL: 7 },
      { N: 2, T: ["AB", "CD"], TOTAL: 8 },
    ]);
    expect(stderr).toMatch(warning);
  });

  it("leaves the records after a wrong count in doubt", async () => {
    const { code, stdout } = await files(BOOK, `${"1AB07".repeat(300)}9AB071AB07`).extract("--format", "jsonl");
    expect([code, jsonLines(stdout).findIndex((row) => "$doubt" in row)]).toEqual([1, 300]);
  });
});

describe("a layout that does not fit", () => {
  const BOOK = "05 ID PIC 9(4). 05 NAME PIC X(4). 05 TOTAL PIC 99.";
  const each = (made: (record: string) => string) =>
    Array.from({ length: 20 }, (_, index) => made(`00${10 + index}ABEL07`)).join("");
  it.each<[string | Uint8Array, string[], string]>([
    [each((record) => `\0\x0e\0\0${record}`), [], "descriptor (RDW) before it; try --record-format V"],
    [each((record) => `0014${record}`), [], "descriptor (RDW) before it; try --record-format D"],
    [each((record) => `${record}\r\n`), [], "line end; try --record-length 12"],
    [each((record) => `${record}XYZXY`), [], "length seems to be 15"],
    [each((record) => record.slice(0, 9)), [], "length seems to be 9"],
    [each((record) => `${record}XY`), ["--record-length", "12"], "length of 12 bytes, and the layout describes 10"],
    [ebcdic037.encode(each(String)), ["--charset", "ascii"], "try --charset ebcdic-037"],
    [each((record) => record.replace("07", "NO")), [], 'most values of "TOTAL" are not valid'],
  ])("is said first, with its cause (%#)", async (data, flags, cause) => {
    const [first] = (await files(BOOK, data).extract(...flags)).stderr.split("\n");
    expect(first).toMatch(/^warning: the layout does not fit data: /);
    expect(first).toContain(cause);
  });

  it("is refused if it is longer than the records", async () => {
    const { code, stderr } = await files(BOOK, each(String)).extract("--record-length", "6");
    expect([code, stderr]).toEqual([1, expect.stringContaining("descriptor")]);
  });
});

it("says what is left out: a filler with data, and the end of a long record", async () => {
  const { extract } = files("05 A PIC X. 05 FILLER PIC X.", "\0\x06\0\0A \0\x06\0\0B!\0\x07\0\0C ?");
  const { stderr } = await extract("--record-format", "V");
  expect(stderr).toMatch(
    /record 2: the filler "FILLER" at offset 1 is not blank[^]*record 3: it is longer than the layout's 2 bytes/,
  );
});

describe("room that a record does not use", () => {
  const LAST = "05 N PIC 9. 05 T PIC 99 OCCURS 0 TO 2 DEPENDING ON N.";
  const FOLLOWED = `${LAST} 05 TOTAL PIC X.`;
  const KINDS = "05 K PIC X. 05 LONG PIC X(4). 05 SHORT REDEFINES LONG PIC XX.";
  const BY_KIND = ["--kind", "LONG:K=L", "--kind", "SHORT:K=S"];
  it.each([
    ["after an array", LAST, "21234156??", ["--record-length", "5"]],
    ["in a full array", FOLLOWED, "21234A156??B", ["--arrays", "full"]],
    ["after a shrunk record", FOLLOWED, "21234A156B??", ["--arrays", "shrunk", "--record-length", "6"]],
    ["after a short alternative", KINDS, "LABELSAB??", BY_KIND],
  ])("is said to hold data %s, unless it is cleared", async (_, book, data, flags) => {
    const holding = (rest: string) => files(book, data.replace("??", rest)).extract(...flags);
    expect((await holding("78")).stderr).toMatch(
      /^warning: data, record 2: it has data in room that its count or kind/,
    );
    for (const cleared of ["  ", "00", "\0\0", "0{"]) expect((await holding(cleared)).stderr).toBe("");
  });
});

it("imports a record that ends within a field", async () => {
  const { extract, load } = files(
    "05 A PIC X. 05 B PIC 99. 05 C PIC 9.",
    Buffer.from("00080000c1f1f2f300060000c2f4", "hex"),
  );
  const { stdout } = await extract("--record-format", "V");
  expect((await load("rows.csv", stdout, ["labelled-tape"], "--record-format", "VB")).stored).toBe("A123\nB4\n");
  expect((await load("rows.csv", "A,B,C\nA,hex:31,3\n", TOSS)).stderr).toContain("2 bytes of hex");
});

it("reads the words of a GCOS file", async () => {
  const fields = [
    { name: "part", offset: 0, length: 1, type: "text" },
    { name: "stock", offset: 1, length: 1, type: "int" },
  ];
  const records = [
    [0o212223202020, 5],
    [0o242526202020, 0o777777777777],
  ].map((words) => ({ words }));
  const { extract } = files(JSON.stringify({ unit: "word", fields }), standardFile(records));
  const { stdout } = await extract("--file", "FILE1", "--where", "stock<0");
  expect(stdout).toBe("\ufeffpart,stock\r\nDEF,-1\r\n");
});

it("warns of a copybook's flag where there is no copybook", async () => {
  const { stderr } = await platter(
    "extract",
    "samples/bank.img",
    "--file",
    "ACCOUNTS",
    "--layout",
    "samples/accounts.layout.json",
    "--float",
    "ieee",
  );
  expect(stderr).toMatch(/--float is not used, since .* is no copybook/);
});
