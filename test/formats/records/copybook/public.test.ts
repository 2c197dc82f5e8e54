// Public files of Cobrix, JRecord, cb2xml and CardDemo, against those projects' own answers.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { isInvalid, layoutFromCopybook, type FieldDefinition } from "../../../../formats/index.ts";
import { jsonLines } from "../../../cli/records/support.ts";
import { platter } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";
import { sharedPath } from "../../../support/shared.ts";

const path = (name: string) => sharedPath(`copybooks/${name}`);
const text = (name: string) => readFileSync(path(name), "utf8");

async function rowsOf(data: string, copybook: string, ...flags: string[]) {
  const { code, stdout, stderr } = await platter(
    "extract",
    path(data),
    "--layout",
    path(copybook),
    "--format",
    "jsonl",
    ...flags,
  );
  expect({ code, stderr: stderr.replace(/^note: .*\n/, "") }).toEqual({ code: 0, stderr: "" });
  return jsonLines(stdout);
}

/** Cobrix's rows, with each number as its digits. */
const cobrixRows = (name: string) =>
  jsonLines(text(name).replace(/"[^"]*"|-?\d[\d.E-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)));

/** Each value of a row by its path, as Cobrix spells it. */
function valuesIn(value: unknown, at = ""): [string, unknown][] {
  if (typeof value !== "object" || isInvalid(value)) return [[at, value]];
  const members = Object.entries(value as object).flatMap(([key, member]) =>
    valuesIn(member, `${at}.${key.replaceAll("-", "_")}`),
  );
  return Array.isArray(value) ? [[at, value.length], ...members] : members;
}

/** Cobrix shows control characters as spaces or drops them, where we give hex. Returns the fields that had some. */
function expectAsCobrix(ours: unknown[], theirs: unknown[]) {
  expect(ours).toHaveLength(theirs.length);
  const wrong: string[] = [];
  const asHex = new Set<string>();
  theirs.forEach((row, index) => {
    const own = new Map(valuesIn(ours[index]));
    for (const [key, expected] of valuesIn(row).filter(([key]) => !/^\.[A-Z][a-z]+_/.test(key))) {
      const found = own.get(key);
      const isFloat = /FLOAT|DOUBLE/.test(key);
      const narrow = key.includes("FLOAT") ? Math.fround : Number;
      if (isInvalid(found)) asHex.add(key.replace(/.*\./, ""));
      else if (isFloat ? narrow(Number(found)) !== narrow(Number(expected)) : String(found).trim() !== String(expected))
        wrong.push(`record ${index + 1}${key}: ${found}, not ${expected}`);
    }
  });
  expect(wrong.slice(0, 10)).toEqual([]);
  return [...asHex];
}

describe.skipIf(!existsSync(path("")))("public copybooks", () => {
  const TEST1 = ["cobrix/test1/example.bin", "cobrix/test1/test1_copybook.cob"] as const;
  const TEST4 = [
    "cobrix/test4/COMP.DETAILS.SEP30.DATA.dat",
    "cobrix/test4/test4_copybook.cob",
    "--record-format",
    "V",
  ] as const;
  const TEST6 = [
    "cobrix/test6/INTEGR.TYPES.NOV28.DATA.dat",
    "cobrix/test6/test6_copybook.cob",
    "--float",
    "ieee",
  ] as const;
  const TEST21 = ["cobrix/test21/data.dat", "cobrix/test21/test21_copybook.cob"] as const;
  const DTAR020 = ["jrecord/DTAR020.bin", "jrecord/DTAR020.cbl"] as const;
  const EXPORT = ["carddemo/AWS.M2.CARDDEMO.EXPORT.DATA.PS", "carddemo/CVEXPORT.cpy"] as const;
  const EXPORT_KINDS = Object.entries({
    CUSTOMER: "C",
    ACCOUNT: "A",
    TRANSACTION: "T",
    "CARD-XREF": "X",
    CARD: "D",
  }).flatMap(([name, value]) => ["--kind", `EXPORT-${name}-DATA:EXPORT-REC-TYPE=${value}`]);

  it("Cobrix test1: an array that is stored at full size", async () => {
    expect(expectAsCobrix(await rowsOf(...TEST1), cobrixRows("cobrix/test1/test1.txt"))).toEqual([
      "COMPANY_ID_STR",
      "ACCOUNT_TYPE_X",
    ]);
  });

  it("Cobrix test4: two kinds of record behind headers", async () => {
    const theirs = cobrixRows("cobrix/test4/test4.txt").map(({ STATIC_DETAILS, CONTACTS, ...common }) =>
      common.SEGMENT_ID === "C" ? { ...common, STATIC_DETAILS } : { ...common, CONTACTS },
    );
    const ours = await rowsOf(...TEST4, "--kind", "STATIC-DETAILS:SEGMENT-ID=C", "--kind", "CONTACTS:SEGMENT-ID=P");
    expect(ours).toHaveLength(1000);
    expect(expectAsCobrix(ours.slice(0, theirs.length), theirs)).toEqual(["TAXPAYER_STR"]);
    expect(ours.filter((row) => "CONTACTS" in row === "STATIC-DETAILS" in row)).toEqual([]);
  });

  it("Cobrix test6: every kind of number", async () => {
    expect(expectAsCobrix(await rowsOf(...TEST6), cobrixRows("cobrix/test6/test6.txt"))).toEqual([]);
    const { fields } = layoutFromCopybook(text(TEST6[1]));
    const theirs = [...text("cobrix/test6/test6_layout.txt").matchAll(/^ +10 (\w+) +\d+ +(\d+) +\d+ +(\d+)/gm)];
    expect(fields.map(({ name, offset, length }) => `${name.replaceAll("-", "_")} ${offset + 1} ${length}`)).toEqual(
      theirs.map((match) => match.slice(1).join(" ")),
    );
    const { stderr } = await platter("extract", path(TEST6[0]), "--layout", path(TEST6[1]));
    expect(stderr).toContain("give --float ieee");
  });

  it("Cobrix test21: records that shrink, with nothing between them", async () => {
    const theirs = cobrixRows("cobrix/test21/test21.txt").map(({ RECORD }) => RECORD);
    expect(expectAsCobrix(await rowsOf(...TEST21), theirs)).toEqual([]);
  });

  it("JRecord DTAR020", async () => {
    const { stdout } = await platter("extract", path(DTAR020[0]), "--layout", path(DTAR020[1]), "--delimiter", "tab");
    const rows = (csv: string) => csv.trim().split(/\r?\n/).slice(1);
    expect(rows(stdout)).toEqual(rows(text("jrecord/DTAR020.csv")));
    expect(rows(stdout)).toHaveLength(379);
  });

  it("CardDemo's accounts in EBCDIC and in ASCII", async () => {
    const ebcdic = await rowsOf("carddemo/AWS.M2.CARDDEMO.ACCTDATA.PS", "carddemo/CVACT01Y.cpy");
    const ascii = await rowsOf("carddemo/acctdata.txt", "carddemo/CVACT01Y.cpy", "--record-length", "301");
    expect(ebcdic).toHaveLength(50);
    expect(ascii.toSpliced(48, 1)).toEqual(ebcdic.toSpliced(48, 1));
  });

  it("CardDemo's export: five kinds, each valid as its own", async () => {
    const at = scratch();
    const done = await platter(
      "extract",
      path(EXPORT[0]),
      "--layout",
      path(EXPORT[1]),
      ...EXPORT_KINDS,
      "--by-kind",
      "-o",
      at("kinds"),
    );
    expect(done.stderr).toMatch(/^wrote 6 files/);
    const types = [...readFileSync(path(EXPORT[0])).filter((_, index) => index % 500 === 0)];
    const counts = [..."ADXCT?"].map((type) => types.filter((code) => code === ebcdic037.encode(type)[0]).length);
    const files = readdirSync(at("kinds"))
      .sort()
      .map((name) => readFileSync(at("kinds", name), "utf8"));
    expect(files.map((csv) => csv.split("\r\n").length - 2)).toEqual(counts);
    expect(files.join()).not.toContain("hex:");
  });

  it.each(["BitOfEverything", "Comp3P", "CompSync", "OccursDependingOn21", "ValueContinuation"])(
    "cb2xml %s",
    (name) => {
      const bytes = readFileSync(path(`cb2xml/xmlCpy${name}.Xml`));
      const xml = bytes[0] === 0x4c ? ebcdic037.decode(bytes) : bytes.toString();
      const theirs = [...xml.matchAll(/<item [^>]*(picture|usage)=[^>]*>/g)].map(([item]) =>
        ["name", "position", "storage-length"].map((key) => new RegExp(` ${key}="([^"]*)"`).exec(item)![1]).join(" "),
      );
      const listed = ({ name, offset, length, fields }: FieldDefinition): string[] =>
        fields?.flatMap(listed) ?? [`${name} ${offset + 1} ${length}`];
      // cb2xml gives a currency sign no byte. IBM and GnuCOBOL give it one, as we do.
      const { fields, recordLength } = layoutFromCopybook(
        text(`cb2xml/cpy${name}.cbl`).replace("$ZZZZ9999", "ZZZZ9999"),
      );
      expect(fields.flatMap(listed)).toEqual(theirs);
      expect(recordLength).toBe(Number(/storage-length="(\d+)"/.exec(xml)![1]));
    },
  );

  const files: [readonly string[], string][] = [
    [TEST1, "ebcdic"],
    [TEST4, "ascii"],
    [TEST6, "ebcdic"],
    [TEST21, "ascii"],
    [[...EXPORT, ...EXPORT_KINDS], "ebcdic"],
  ];
  it.each(
    files.flatMap(([given, charset]) => ["csv", "jsonl"].map((format) => [given[0], format, given, charset] as const)),
  )("%s is imported again from %s", async (_, format, [data, copybook, ...flags], charset) => {
    const at = scratch();
    const common = ["--layout", path(copybook), ...flags, "--charset", charset, "--format", format];
    await platter("extract", path(data), ...common, "-o", at("rows"));
    await platter("create", "--system", "labelled-tape", "--name", "COPY", "-o", at("copy.aws"));
    const imported = await platter("import", at("copy.aws"), "--file", "DATA", "--from", at("rows"), ...common);
    expect(imported, imported.stderr).toMatchObject({ code: 0 });
    await platter("extract", at("copy.aws"), "--file", "DATA", ...common, "-o", at("again"));
    expect(readFileSync(at("again"), "utf8") === readFileSync(at("rows"), "utf8")).toBe(true);
  });
});
