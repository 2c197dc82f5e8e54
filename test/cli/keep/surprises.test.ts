import * as fs from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const [BANK, LAYOUT] = ["samples/bank.img", "samples/accounts.layout.json"];
const STAFF = ["extract", "samples/ibm-labels.aws", "--file", "STAFF"];
const ACCOUNTS = ["extract", BANK, "--file", "ACCOUNTS", "--layout", LAYOUT];

describe("the ending of an output", () => {
  it.each([
    [STAFF, "staff.TXT", "give --format text"],
    [STAFF, "staff.gz", "end the name with .bin"],
    [ACCOUNTS, "a.xlsx", "end the name with .csv"],
    [ACCOUNTS, "a.bin", "give --format raw"],
    [[...STAFF, "--format", "csv"], "a.ods", "end the name with .csv"],
    [["layout", "samples/accounts.cpy"], "a.cpy", "end the name with .json"],
    [["decode", "samples/dmf.img"], "dmf.imd", "end the name with .json"],
    [["report", "samples/dmf.img"], "dmf.pdf", "end the name with .html"],
  ])("of %j -o %s gets a warning, and the same bytes", async (line, name, remedy) => {
    const at = scratch();
    const { code, stderr } = await platter(...line, "-o", at(name));
    expect([code, stderr]).toEqual([0, expect.stringMatching(`warning: .* is named like .*; ${remedy}`)]);
    expect(fs.readFileSync(at(name)).equals((await platter(...line, "-o", "-")).bytes)).toBe(true);
  });

  it.each([
    [STAFF, "staff.bin"],
    [STAFF, "staff.dat"],
    [STAFF, "staff.csv"],
    [[...STAFF, "--format", "raw"], "staff.txt"],
    [ACCOUNTS, "a.txt"],
    [["layout", "samples/accounts.cpy"], "a.json"],
    [["report", "samples/dmf.img"], "dmf.htm"],
  ])("of %j -o %s gets none", async (line, name) => {
    expect((await platter(...line, "-o", scratch()(name))).stderr).not.toContain("warning:");
  });
});

it("takes --json for --format jsonl", async () => {
  expect((await platter(...STAFF, "--json")).stdout).toMatch(/^\{"number":1,"hex":"/);
  expect(await platter(...STAFF, "--json", "--format", "csv")).toMatchObject({ code: 2, stdout: "" });
});

describe("one layout for all files", () => {
  async function withLayout(layout: object | string, ...flags: string[]) {
    const at = scratch();
    if (typeof layout === "object") fs.writeFileSync(at("layout.json"), JSON.stringify(layout));
    const path = typeof layout === "object" ? at("layout.json") : layout;
    const result = await platter("extract", BANK, "--all", "--layout", path, "-o", at("out"), ...flags);
    const rows = (name: string) =>
      parse<Record<string, string>>(fs.readFileSync(at("out", `${name}.csv`)), { bom: true, columns: true });
    return { ...result, rows };
  }
  const textOf = (length: number) => ({ fields: [{ name: "line", offset: 0, length, type: "text" }] });

  it.each([LAYOUT, "samples/accounts.cpy"])(
    "%s serves the file that it fits, and the rest come whole",
    async (layout) => {
      const { code, stderr, rows } = await withLayout(layout);
      expect([code, stderr]).toEqual([0, expect.stringContaining("the layout is used for ACCOUNTS; 8 files")]);
      expect(Object.keys(rows("ACCOUNTS")[0])).not.toContain("hex");
      for (const name of ["NOTES", "I1ACCOUN", "POSTINGS"]) {
        const { bytes } = await platter("extract", BANK, "--file", name);
        expect(
          rows(name)
            .map(({ hex }) => hex)
            .join(""),
        ).toBe(Buffer.from(bytes).toString("hex"));
      }
    },
  );

  it("selects only in the files that it fits", async () => {
    const { rows } = await withLayout(LAYOUT, "--where", "kind=S");
    expect(new Set(rows("ACCOUNTS").map(({ kind }) => kind))).toEqual(new Set(["S"]));
    expect(rows("NOTES")).toHaveLength(4);
  });

  it("that states no length prefers the files of just its own", async () => {
    expect((await withLayout(textOf(72))).stderr).toContain("the layout is used for NOTES; 8 files");
  });

  it("warns if it fits none, and is refused if it is wrong in itself", async () => {
    expect(await withLayout(textOf(300))).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/warning: the layout fits no file/),
    });
    const wrong = await withLayout({ fields: [{ name: "a", offset: 0, length: 2, type: "txet" }] });
    expect([wrong.code > 0, wrong.stderr]).toEqual([true, expect.stringContaining("txet")]);
  });
});
