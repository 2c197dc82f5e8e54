import { describe, expect, it } from "vitest";
import { people, volume } from "./support.ts";

const clean = 'id,name,born,balance\n1,Åse Ødegård,1983-04-03,1234.50\n2,"Smith, J",1975-12-25,-7.00\n';
const expected = [
  { id: 1, name: "Åse Ødegård", born: "1983-04-03", balance: "1234.50" },
  { id: 2, name: "Smith, J", born: "1975-12-25", balance: "-7.00" },
];
const semicolons = "id;name;born;balance\r\n1;Åse Ødegård;03.04.1983;1.234,5\r\n2;Smith, J;25.12.1975;-7\r\n";
const tabs = semicolons.replaceAll(";", "\t");
const oneRow = (born: string, balance: string) => `id;name;born;balance\n1;A;${born};${balance}\n`;

describe("importing CSV", () => {
  it.each<[string, string | Uint8Array]>([
    ["a clean file", clean],
    ["semicolons and decimal commas", semicolons],
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16 with tabs", Buffer.from(`\ufeff${tabs}`, "utf16le")],
    ["UTF-16, big-endian and unmarked", Buffer.from(tabs, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(semicolons.replace("1.234,5", "1.234,5 \x80"), "latin1")],
    ["spaces that a value has no room for", clean.replace("Åse Ødegård", "   Åse Ødegård   ")],
    ["accents stored apart", clean.normalize("NFD")],
    ["CR line ends and a DOS end mark", `${clean.replaceAll("\n", "\r")}\x1a`],
    ["a sep= line", `sep=;\r\n${semicolons}`],
    ["titles and empty rows", `The 5" disk, by name;;;\n\n;;;\n${semicolons.replaceAll("\r\n", "\n;;;\n\n")}`],
    [
      "a space after each comma",
      'id, name, born, balance\n1, Åse Ødegård, 1983-04-03, 1234.50\n2, "Smith, J", 1975-12-25, -7\n',
    ],
    [
      "other columns, order and case",
      ' Balance ,note,BORN, Name,Id,\n"1,234.50",x,4/3/83,Åse Ødegård,1,\n(7),y,12/25/75,"Smith, J",="0002",\n',
    ],
  ])("reads %s", async (_, content) => {
    const { load, rows } = await volume();
    expect(await load("in.csv", content)).toMatchObject({ code: 0 });
    expect(await rows()).toEqual(expected);
  });

  it.each([
    ["1983/4/3", "1 234,50"],
    ["19830403", "1'234.5"],
    ["830403", "+1234,500"],
    ["3-Apr-83", "$1,234.50"],
    ["Sunday, April 3rd, 1983", "1\u202f234,5"],
    ["3. april 1983", "kr 1.234,50"],
    ["1983-04-03T00:00:00Z", "001234.5"],
    ["3.4.83 00:00", "1234.5"],
    ["3 Apr 1983", "1.23450E+03"],
    ["1983-093", "1234,5"],
  ])("reads %s and %s", async (born, balance) => {
    const { load, rows } = await volume();
    await load("in.csv", oneRow(born, balance));
    expect(await rows()).toMatchObject([{ born: "1983-04-03", balance: "1234.50" }]);
  });

  it("names the flags that settle an ambiguous file, and obeys them", async () => {
    const { load, rows } = await volume();
    const refused = await load("in.csv", oneRow("03/04/83", "1,230"));
    expect(refused.code).toBe(1);
    expect(refused.stderr).toMatch(
      /line 2, column 3 \(born\): "03\/04\/83" is ambiguous.*--date-order dmy or --date-order mdy/,
    );
    expect(refused.stderr).toMatch(/line 2, column 4 \(balance\): "1,230" is ambiguous.*--decimal/);
    await load("in.csv", oneRow("03/04/83", "1,230"), "--date-order", "mdy", "--decimal", "comma");
    expect(await rows()).toMatchObject([{ born: "1983-03-04", balance: "1.23" }]);
  });

  it("lets later rows settle earlier ones, unless they contradict each other", async () => {
    const { load, rows } = await volume();
    const settled = `${oneRow("03/04/83", "1,230")}2;B;25/12/75;0.5\n`;
    expect((await load("in.csv", `${settled}3;C;12/25/75;0,5\n`)).stderr).toMatch(
      /line 2.*ambiguous.*\n.*line 2.*ambiguous/,
    );
    await load("in.csv", settled);
    expect((await rows())[0]).toMatchObject({ born: "1983-04-03", balance: "1230.00" });
  });

  it("is settled by the last row of a long file", async () => {
    const { load, rows } = await volume();
    await load("in.csv", `${oneRow("03/04/83", "1")}${"2;B;03/04/83;1\n".repeat(5000)}3;C;12/25/75;1\n`);
    expect((await rows())[0]).toMatchObject({ born: "1983-03-04" });
  });

  it("lists every fault with its line and column", async () => {
    const { load } = await volume();
    const lines = [
      "Title",
      "id,nmae,born,balance",
      '1,"two\r\nlines",1983-02-30,0.005',
      "12345,B,30409,1.2E+5",
      "3,C,1983-01-01,1,50",
      "4,D",
      "5,E,1983-01-01,",
      '6,"F',
    ];
    const { code, stderr } = await load("in.csv", lines.join("\r\n"));
    expect(code).toBe(1);
    expect(stderr.trimEnd().split("\n")).toEqual(
      [
        /line 2: the column "name" is missing; is it "nmae"/,
        /line 3, column 3 \(born\): "1983-02-30" is not a date/,
        /line 3, column 4 \(balance\): .*at most 2 decimals/,
        /line 5, column 1 \(id\): .*from -9999 to 9999/,
        /line 5, column 3 \(born\): .*count of days/,
        /line 5, column 4 \(balance\): .*exponent/,
        /line 6, column 5: the header has only 4 columns/,
        /line 7, column 3: the row ends/,
        /line 8, column 4 \(balance\): there is no value/,
        /line 9: a quotation mark .* never closed/,
        /^10 faults; nothing was imported/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it("stops listing at a limit", async () => {
    const { stderr } = await (
      await volume()
    ).load("in.csv", `id,name,born,balance\n${"1,€,1983-01-01,1\n".repeat(80)}`);
    expect(stderr).toMatch(
      /line 51, column 2 \(name\): character 1, "€", is not in the latin1.*\n80 faults, 30 more than are listed/,
    );
  });

  it.each<[string | Uint8Array, RegExp]>([
    ["a,b\n1,2\n", /no header names the layout's columns/],
    ["PK\x03\x04rest", /workbook/],
    [Buffer.concat([Buffer.from(clean), Buffer.of(0xe5)]), /line 4: this is not UTF-8.*--encoding/],
    [clean.replace("born", "ID"), /a second column is named "id"/],
  ])("refuses what it cannot read (%#)", async (content, message) => {
    expect(await (await volume()).load("in.csv", content)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
  });

  it("takes field names as keys, and gives the line of a repeated one", async () => {
    const { load, rows } = await volume();
    expect((await load("in.csv", `Title\n${clean}1,C,1983-01-01,0\n`, "--key", "id")).stderr).toMatch(/line 5/);
    await load("in.csv", clean, "--key", "id", "--key", "BORN,dup");
    expect(await rows("--index", "2")).toEqual(expected.toReversed());
  });

  it("names a field that runs past the record length", async () => {
    expect((await (await volume()).load("in.csv", clean, "--record-length", "26")).stderr).toMatch(
      /"balance".*past the record of 26/,
    );
  });
});

describe("importing JSON Lines", () => {
  it.each([
    ["lines", expected.map((row) => JSON.stringify(row)).join("\r\n\r\n")],
    ["one array", `\ufeff${JSON.stringify(expected, null, 2)}`],
    [
      "numbers and other letter cases",
      `{"ID":"1","name":"Åse Ødegård","born":19830403,"balance":1.2345e3}\n${JSON.stringify(expected[1])}`,
    ],
  ])("reads %s", async (_, content) => {
    const { load, rows } = await volume();
    await load("in.jsonl", content);
    expect(await rows()).toEqual(expected);
  });

  it("keeps digits that floating point would lose", async () => {
    const { load, rows } = await volume({
      fields: [people.fields[1], { name: "sum", offset: 16, length: 12, type: "packed", scale: 2 }],
    });
    await load("in.jsonl", '{"name": ":1,\\"", "sum": 12345678901234567890.12}');
    expect(await rows()).toEqual([{ name: ':1,"', sum: "12345678901234567890.12" }]);
  });

  it("lists faults by line", async () => {
    const { stderr } = await (await volume()).load("in.jsonl", '{"id":1,"name":true,"born":null}\n{"id":\n7\n');
    expect(stderr).toMatch(
      /line 1 \(name\): true is not.*\n.*line 1 \(balance\): the key is missing\n.*line 2: .*JSON.*\n.*line 3: it is not a JSON object/,
    );
  });
});

describe("importing without a layout", () => {
  it.each<[string, string | Uint8Array]>([
    ["in.txt", Buffer.from("\ufeffSØ\r\n\r\nABC", "utf16le")],
    ["in", "SØ\n\nABC\n"],
    ["in.jsonl", '{"text":"SØ"}\n""\n{"hex":"414243"}\n'],
    ["in.csv", "text\nSØ\n'\nABC\n"],
  ])("translates and pads the text of %s", async (name, content) => {
    const { load, extract } = await volume(null);
    await load(name, content, "--charset", "iso646-dk");
    expect((await extract()).stdout).toBe("S\\    ABC");
  });

  it("cuts raw input, and leaves its bytes alone", async () => {
    const { load, rows } = await volume(null);
    const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0x0d, 0x0a, 0xff);
    expect((await load("in.bin", bytes)).stderr).toMatch(/--record-length/);
    expect((await load("in.bin", bytes, "--record-length", "4")).stderr).toMatch(/record 2 has 2 bytes/);
    await load("in.bin", bytes, "--record-length", "3");
    expect(await rows()).toEqual([
      { number: 1, hex: "efbbbf" },
      { number: 2, hex: "0d0aff" },
    ]);
  });

  it("gives the line and column of what does not fit", async () => {
    const { stderr } = await (await volume(null)).load("in.txt", "ABC\nAÉ\nABCDE\n", "--record-length", "4");
    expect(stderr).toMatch(/line 2, column 2: "É" is not in the iso646.*\n.*line 3: it has 5 characters/);
  });
});
