import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ACCOUNTS, bench, bytes, done, recordsOf, refusal } from "./support.ts";

const FIELDS = [
  { name: "code", offset: 0, length: 4, type: "text" },
  { name: "name", offset: 4, length: 5, type: "text" },
  { name: "sum", offset: 9, length: 2, type: "packed" },
  { name: "zip", offset: 12, length: 3, type: "text" },
];
// An unsigned F, a minus zero and digits that are none; bytes 11 and 15 are in no field.
const STORED = ["0007ADA  \x12\x3f\x01007\xfe", "0042BRIAN\x00\x0d\x02120\xfd", "0100CLEO \xab\xcd\x03   \xfc"];

/** A file F of the records, and a way to import an input into it. */
async function fileOf(records: string[], flags: string[] = [], fields: object[] | null = FIELDS, more: object = {}) {
  const { volume, file, layout } = bench();
  const image = await volume("a.img", "toss");
  const raw = ["--from", file("in.bin", bytes(...records)), "--record-length", String(records[0].length)];
  await done("import", image, "--file", "F", ...raw, ...flags);
  const own = ["--file", "F", ...(fields === null ? [] : ["--layout", layout(fields, more)])];
  const line = (text: string, ...rest: string[]) => {
    const from = file(text[0] === "{" ? "in.jsonl" : "in.csv", text);
    return ["import", image, ...own, "--from", from, ...rest];
  };
  return {
    image,
    line,
    extract: async (...rest: string[]) => (await done("extract", image, ...own, "--format", "csv", ...rest)).stdout,
    update: async (text: string, ...rest: string[]) => (await done(...line(text, "--update", ...rest))).stderr,
    refused: (text: string, ...rest: string[]) => refusal(image, 1, ...line(text, "--update", ...rest)),
    records: () => recordsOf(image, "F"),
  };
}

const KEYED = ["--key", "0:4"];

describe("--update with a layout", () => {
  it("changes only the bytes of the corrected cell", async () => {
    const { sample, file } = bench();
    const image = sample("bank.img");
    const { stdout } = await done("extract", image, ...ACCOUNTS, "--format", "csv");
    const from = file("a.csv", stdout.replace("ALDER SAWMILL,MAIN", "ALDER SAWMILL,WEST"));
    expect((await done("import", image, ...ACCOUNTS, "--update", "--from", from)).stderr).toMatch(
      /39 records unchanged/,
    );
    const wanted = readFileSync("samples/bank.img");
    wanted.write("WEST", wanted.indexOf("ALDER SAWMILL       MAIN") + 20);
    expect(readFileSync(image).equals(wanted)).toBe(true);
  });

  it("keeps odd signs, invalid bytes and the bytes of no field", async () => {
    const { extract, update, records } = await fileOf(STORED, KEYED);
    const csv = await extract();
    expect(await update(csv)).toBe("nothing to change in F; 3 records unchanged\n");
    await update(csv.replace("ADA", "EVE").replace("BRIAN", "BO").replace("CLEO", "CY"));
    expect(await records()).toEqual(
      STORED.map((record, at) => record.slice(0, 4) + ["EVE  ", "BO   ", "CY   "][at] + record.slice(9)),
    );
  });

  it.each([
    ["by key", "\ufeffzip;Sum;code\r\n7;-5;7\r\n"],
    ["by number", "zip;Sum;code;$number\r\n7;-5;7;1\r\n"],
  ])("takes a spreadsheet's save, %s, and keeps the zeroes that it lost", async (_, csv) => {
    const { update, records } = await fileOf(STORED, KEYED);
    expect(await update(csv)).toMatch(/line 2: "zip" is a spreadsheet's spelling/);
    expect(await records()).toEqual(STORED.with(0, "0007ADA  \x00\x5d\x01007\xfe"));
  });

  it("drops zeroes that are dropped on purpose, and warns of those that may be lost", async () => {
    const { update, records } = await fileOf(STORED, KEYED);
    expect(await update("code,zip\n0007,8\n")).toMatch(/"zip" had leading zeroes/);
    await update("code,zip\n0007,007\n");
    await update('code,zip\n0007,="7"\n');
    expect((await records())[0].slice(12, 15)).toBe("7  ");
  });

  it.each([
    ["1.20E+04", "12E3    "],
    ["12000", "12E3    "],
    ["13E3", "13E3    "],
    ["1.30E+04", "1.30E+04"],
  ])("takes %s over the code 12E3 for %j", async (cell, kept) => {
    const fields = [FIELDS[0], { name: "part", offset: 4, length: 8, type: "text" }];
    const { update, records } = await fileOf(["A00112E3    "], KEYED, fields);
    expect((await update(`code,part\nA001,${cell}\n`)).includes("a spreadsheet's spelling")).toBe(kept === "12E3    ");
    expect(await records()).toEqual([`A001${kept}`]);
  });

  it("keeps the digits that a spreadsheet rounds", async () => {
    const fields = [FIELDS[0], { name: "card", offset: 4, length: 18, type: "zoned", sign: "none" }];
    const stored = ["A001123456789012345678", "A002123456789012345678"];
    const { update, records } = await fileOf(stored, KEYED, fields);
    expect(await update("code,card\nA001,1.23457E+17\nA002,123456789012345000\n")).toMatch(
      /and 1 more.*\n.*2 records unchanged/,
    );
    expect(await records()).toEqual(stored);
  });

  it("goes by the number, so that a key can be corrected, but not to another record's", async () => {
    const { update, refused, records } = await fileOf(STORED, KEYED);
    expect(await refused("$number,code\n1,0042\n")).toMatch(
      /line 2: it has the number 1, but the key "0042" of record 2/,
    );
    expect(await update('{"$number":1,"code":"0500"}\n')).toMatch(/had another key/);
    expect(await records()).toEqual(STORED.with(0, `0500${STORED[0].slice(4)}`));
  });

  it("names each row that matches nothing or matches twice, and adds the first kind with --append", async () => {
    const { update, refused, records } = await fileOf(STORED, KEYED);
    const csv = "code,name,sum,zip\n0042,BO,0,120\n0900,DAN,1,X\n";
    expect(await refused(csv)).toMatch(/line 3: F has no record with this key; --append adds/);
    expect(await refused("code,name\n0042,A\n42,B\n")).toMatch(/line 3: it is for record 2, as line 2 is/);
    expect(await refused("code,name\n0900,DAN\n", "--append")).toMatch(/line 2 \(sum\): the value is missing/);
    await update(csv, "--append");
    expect(await records()).toEqual([
      STORED[0],
      STORED[1].replace("BRIAN", "BO   "),
      STORED[2],
      "0900DAN  \x00\x1c X   ",
    ]);
  });

  it("needs numbers, or a --key that does not repeat, where the file has no key", async () => {
    const { update, refused, records } = await fileOf([...STORED, STORED[0]]);
    expect(await refused("code,name\n0042,BO\n")).toMatch(/F has no key; `platter extract --numbered`/);
    expect(await refused("code,name\n0007,BO\n", "--key", "code")).toMatch(/records 1 and 4 both have this key/);
    await update("code,name\n0042,BO\n", "--key", "code");
    await update("$number,name\n4,AL\n");
    expect((await records()).map((record) => record.slice(4, 9))).toEqual(["ADA  ", "BO   ", "CLEO ", "AL   "]);
  });

  it("writes the changed view of shared bytes, and refuses two that disagree", async () => {
    const view = { name: "digits", offset: 4, length: 3, type: "zoned", sign: "none", redefines: "text" };
    const fields = [FIELDS[0], { name: "text", offset: 4, length: 3, type: "text" }, view];
    const { update, refused, records } = await fileOf(["A001123!"], KEYED, fields, { version: 2 });
    expect(await refused("code,text,digits\nA001,ABC,456\n")).toMatch(/disagrees/);
    await update("code,text,digits\nA001,123,456\n");
    expect(await records()).toEqual(["A001456!"]);
  });

  it("moves what follows an array whose count changes", async () => {
    const fields = [
      FIELDS[0],
      { name: "n", offset: 4, length: 1, type: "zoned", sign: "none" },
      { name: "item", offset: 5, length: 2, type: "text", occurs: 3, dependingOn: "n" },
      { name: "sum", offset: 11, length: 2, type: "packed" },
    ];
    const more = { version: 2, arrays: "shrunk" };
    const { update, refused, records } = await fileOf(["A0011AA\x12\x3f    !"], KEYED, fields, more);
    expect(await refused("code,n,item_1\nA001,0,AA\n")).toMatch(/leaves no place/);
    await update("code,n,item_2\nA001,2,BB\n");
    expect(await records()).toEqual(["A0012AABB\x12\x3f  !"]);
  });
});

describe("--update without a layout", () => {
  const stored = ["ADA\x01\x02 1 ", "BRIAN  2"];

  it("takes whichever of the text and the hex was changed, and says so", async () => {
    const { extract, update, records } = await fileOf(stored, [], null);
    const said = await update((await extract()).replace("ADA..", "EVE..").replace("4e202032", "4e202033"));
    expect(said).toMatch(/line 2: "text" was changed and "hex" was not.*\n.*line 3: "hex" differs/);
    expect(await records()).toEqual(["EVE\x01\x02 1 ", "BRIAN  3"]);
  });

  it("refuses two changes that differ, and text that has slid over bytes that do not print", async () => {
    const { extract, refused } = await fileOf(stored, [], null);
    const csv = await extract();
    expect(await refused(csv.replace("BRIAN", "BRYAN").replace("4e202032", "4e202033"))).toMatch(/both changed/);
    expect(await refused(csv.replace("ADA..", "ADAM.."))).toMatch(/moved over byte 3/);
  });

  it("adds a row that was typed below the rest, with neither number nor hex", async () => {
    const { extract, update, records } = await fileOf(stored, [], null);
    await update(`${await extract()},CY,\n`, "--append");
    expect(await records()).toEqual([...stored, "CY      "]);
  });

  it("finds lines of text and raw records by their keys", async () => {
    const { update, records } = await fileOf(stored, ["--key", "0:3"], null);
    await update("BRIT\n", "--format", "text");
    await update("ADA LOVECY     3", "--format", "raw", "--append");
    expect(await records()).toEqual(["ADA LOVE", "BRIT    ", "CY     3"]);
  });
});

describe("--append and --replace", () => {
  const csv = "code,name,sum,zip\n0900,DAN,1,X\n";
  const added = "0900DAN  \x00\x1c X   ";

  it("take the length and keys from the file", async () => {
    const { image, line, records } = await fileOf(STORED, [...KEYED, "--key", "4:5,dup", "--created", "1983-06-15"]);
    await done(...line(csv, "--append", "--key", "code", "--record-length", "16"));
    expect(await records()).toEqual([...STORED, added]);
    expect(await refusal(image, 1, ...line(csv, "--append"))).toMatch(/line 2/);
    expect((await done(...line(csv, "--replace"))).stderr).toMatch(/3 old records had past the layout's 15 bytes/);
    expect(await recordsOf(image, "F", "--index", "2")).toEqual([added]);
    expect((await done("ls", image)).stdout).toMatch(/^F .*1983-06-15/m);
  });

  it.each([
    [["--record-length", "20"], /F has --record-length 16, not 20/],
    [["--key", "4:5"], /F has --key 0:4/],
    [["--organisation", "e"], /F has --organisation S, not e/],
    [["--replace"], /does not go with/],
  ])("--append refuses %j", async (flags, message) => {
    const { image, line } = await fileOf(STORED, KEYED);
    expect(await refusal(image, 2, ...line(csv, "--append", ...flags))).toMatch(message);
  });

  it("--replace lets flags override the form, and is whole or nothing", async () => {
    const { image, line } = await fileOf(STORED, KEYED);
    await refusal(image, 1, ...line(`${csv}0900,AGAIN,2,Y\n`, "--replace"));
    await done(...line(csv, "--replace", "--organisation", "e", "--record-length", "100", "--static"));
    expect(await recordsOf(image, "F", "--index", "1")).toEqual([added.padEnd(100)]);
  });

  it("--append keeps numbers if asked, and otherwise says that they change", async () => {
    const { image, line, extract } = await fileOf(STORED);
    const numbered = (number: number) => `$number,code,name,sum,zip\n${number},0900,DAN,1,X\n`;
    expect((await done(...line(numbered(9), "--append"))).stderr).toMatch(/as 9 becomes 4; --keep-numbers/);
    expect(await refusal(image, 1, ...line(numbered(2), "--append", "--keep-numbers"))).toMatch(/2, which is in use/);
    await done(...line(numbered(9), "--append", "--keep-numbers"));
    expect((await extract("--numbered")).match(/^\d+/gm)).toEqual(["1", "2", "3", "4", "9"]);
  });
});

it("--replace keeps a file's place on a tape where it can, and says so where it cannot", async () => {
  const { sample, file } = bench();
  const tape = sample("ansi-labels.tap");
  const replace = (text: string) => done("import", tape, "--file", "STAFF", "--replace", "--from", file("a.txt", text));
  const first = async () => (await done("ls", tape, "--json")).json().files[0].name;
  await replace("A\nB\nC\nD\n");
  expect([await first(), (await recordsOf(tape, "STAFF")).map((text) => text.trim())]).toEqual(["STAFF", [..."ABCD"]]);
  expect((await replace("A\n")).stderr).toMatch(/STAFF is now the last file/);
  expect([await first(), (await recordsOf(tape, "STAFF")).length]).toEqual(["NOTES", 1]);
});

it("--update refuses a layout of bytes for a record of words", async () => {
  const { sample, file, layout } = bench();
  const tape = sample("gcos8.tap");
  const flags = ["--layout", layout([FIELDS[0]]), "--from", file("a.csv", "$number,code\n1,ABCD\n")];
  expect(await refusal(tape, 1, "import", tape, "--file", "FILE3", "--update", ...flags)).toMatch(/layout of words/);
});
