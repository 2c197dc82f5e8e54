import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { diff } from "../../formats/api/diff/diff.ts";
import { createVolume, Draft, imageBytes, importFile, openImage, validate } from "../../formats/index.ts";
import { platter } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

function volume(files: Record<string, string[]>, { system = "toss", keys = [] as string[], name = "WORK" } = {}) {
  const device = system === "toss" ? "PTS6879" : undefined;
  const draft = new Draft(openImage(imageBytes(createVolume({ system, device, name }).image)));
  for (const [file, records] of Object.entries(files))
    importFile(draft, { name: file, records, recordLength: 12, keys });
  expect(validate(draft.medium)).toEqual([]);
  return openImage(draft.toBytes());
}

/** A copy of the sample bank, with some bytes written over the first place that holds a text. */
function changedBank(text: string, skip: number, bytes: number[]) {
  const [path, image] = [scratch()("changed.img"), readFileSync("samples/bank.img")];
  image.set(bytes, image.indexOf(text) + skip);
  writeFileSync(path, image);
  return path;
}

describe("diff", () => {
  it.each([
    ["bank.img", "bank.imd"],
    ["os3-pack.img", "os3-dump.tap"],
    ["dmf.img", "dmf-sixbit.img"],
    ["ibm-labels.aws", "ansi-labels.tap"],
  ])("finds %s and %s the same", async (left, right) => {
    expect(await platter("diff", `samples/${left}`, `samples/${right}`)).toMatchObject({ code: 0, stdout: "" });
  });

  it("names files that came and went, and says what else differs only in notes", () => {
    const found = diff(
      volume({ OLD: ["A", "B"], KEPT: ["C"] }),
      volume({ KEPT: ["C"], NEW: ["D"] }, { name: "OTHER" }),
    );
    expect(found.files.map(({ name, change, counts }) => [name, change, counts.added, counts.removed])).toEqual([
      ["OLD", "removed", 0, 2],
      ["NEW", "added", 1, 0],
    ]);
    expect(found.notes).toEqual(["the name of the volume differs: WORK -> OTHER"]);
  });

  it("matches records by their prime key", () => {
    const keys = ["0:2"];
    const before = volume({ F: ["10 PEARS", "20 APPLES", "30 PLUMS", "40 FIGS"] }, { keys });
    const after = volume({ F: ["10 PEARS", "30 PLUMS", "40 DATES", "50 LIMES"] }, { keys });
    const [{ matchedBy, records }] = diff(before, after).files;
    expect(matchedBy).toBe("0:2");
    expect(records.map(({ change, key, before, after }) => [change, key, before?.number, after?.number])).toEqual([
      ["removed", "20", 2, undefined],
      ["changed", "40", 4, 3],
      ["added", "50", undefined, 4],
      ["moved", "30", 3, 2],
    ]);
    expect(diff(before, after, { limit: 1 }).files[0]).toMatchObject({
      counts: { added: 1, removed: 1, changed: 1, moved: 1 },
      records: [{ key: "20" }],
    });
  });

  it("takes a key for a file that has none", () => {
    const [before, after] = [volume({ F: ["10 A", "20 B"] }), volume({ F: ["20 B", "10 A"] })];
    expect(diff(before, after).files[0].counts).toMatchObject({ changed: 2 });
    expect(diff(before, after, { key: "0:2" }).files[0].counts).toMatchObject({ changed: 0, moved: 2 });
    expect(() => diff(before, after, { key: "10:5" })).toThrow("needs 15 bytes, but a record has 12");
  });

  it("counts lines that were put in or taken out, and no others", () => {
    const lines = fc.array(fc.constantFrom("A", "B", "C"), { maxLength: 6 });
    const system = "labelled-tape";
    fc.assert(
      fc.property(lines, lines, lines, (head, middle, tail) => {
        const [short, long] = [
          [...head, ...tail],
          [...head, ...middle, ...tail],
        ].map((F) => volume({ F }, { system }));
        const none = { added: 0, removed: 0, changed: 0, moved: 0 };
        expect(diff(short, long).files[0]?.counts ?? none).toEqual({ ...none, added: middle.length });
        expect(diff(long, short).files[0]?.counts ?? none).toEqual({ ...none, removed: middle.length });
      }),
      { numRuns: 40 },
    );
  });

  it("shows the fields that changed, in the files that a layout fits", async () => {
    const first = (await platter("extract", "samples/bank.img", "--file", "ACCOUNTS", "--format", "text")).stdout.slice(
      0,
      26,
    );
    const { fields } = JSON.parse(readFileSync("samples/accounts.layout.json", "utf8"));
    const { offset } = fields.find(({ name }) => name === "kind");
    const path = changedBank(first, offset, [0x5a]);
    const { code, stdout } = await platter(
      "diff",
      "samples/bank.imd",
      path,
      "--layout",
      "samples/accounts.layout.json",
    );
    expect(code).toBe(1);
    expect(stdout).toMatch(
      new RegExp(
        `^changed ACCOUNTS: 1 record changed\n  changed record 1, key ${first.slice(0, 6)}\n    kind: "." -> "Z"\n$`,
      ),
    );
  });

  it("says that images differ outside their records", async () => {
    const [path, image] = [scratch()("spare.img"), readFileSync("samples/bank.img")];
    writeFileSync(path, image.fill(0x41, 200_000, 200_010));
    const { code, stderr } = await platter("diff", "samples/bank.img", path);
    expect([code, stderr]).toEqual([0, expect.stringContaining("differ outside their records")]);
  });

  it("does not call two images the same where both have lost records", async () => {
    const path = scratch()("worn.img");
    writeFileSync(path, readFileSync("samples/bank.img").fill(0, 15 * 256, 16 * 256));
    const { code, stderr } = await platter("diff", path, path);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*what can be read is the same/s)]);
  });

  it("compares sectors where there is no directory", async () => {
    const path = scratch();
    writeFileSync(path("a.img"), Buffer.alloc(1024, 0xe5));
    writeFileSync(path("b.img"), Buffer.alloc(1024, 0xe5).fill(0, 300, 301));
    const { code, json } = await platter("diff", path("a.img"), path("b.img"), "--json");
    expect([code, json().files]).toMatchObject([1, [{ name: "(sectors)", records: [{ before: { number: 2 } }] }]]);
  });
});
