import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { convertImage } from "../../../formats/api/convert-image.ts";
import { Draft, openImage } from "../../../formats/media/index.ts";
import { platterWith } from "../../support/cli.ts";

const bank = readFileSync("samples/bank.imd");
const opening = (text: string) => Buffer.concat([Buffer.from(text, "latin1"), bank.subarray(bank.indexOf(0x1a))]);
const LABELLED = opening("IMD 1.17: 27/03/2011 14:02:55\r\nBranch 12\r\n\r\nyear end \r\n");
const LABEL = { comment: "Branch 12\n\nyear end", date: "2011-03-27T14:02:55" };

describe("an image's label", () => {
  it.each([
    ["IMD 1.18:  1/ 2/2010  9: 5:03\r\nA", { comment: "A", date: "2010-02-01T09:05:03" }],
    ["IMD LibDsk 1.5.9: 01/02/2010 09:05:03\n\n", { comment: "", date: "2010-02-01T09:05:03" }],
    ["IMD 1.18: 12/25/99 23:59\rA\rB", { comment: "A\nB", date: "1999-12-25T23:59:00" }],
    ["IMD 1.18: 2020-01-02 03:04:05 A", { comment: "A", date: "2020-01-02T03:04:05" }],
    ["IMD 1.18: 31/02/2010 00:00:00\r\nA", { comment: "IMD 1.18: 31/02/2010 00:00:00\nA" }],
    ["IMD 1.18\r\nA", { comment: "A" }],
    ["IMD 1.18: 01/01/1980 00:00:00\r\n", undefined],
  ])("is read from %j", (text, label) => expect(openImage(opening(text)).label).toEqual(label));

  it("goes through Teledisk and back, under another geometry too, and survives a change", () => {
    const geometry = { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 };
    const teledisk = openImage(convertImage({ ...openImage(LABELLED), geometry } as never, "td0").bytes());
    const back = convertImage(teledisk, "imd");
    expect([openImage(back.bytes()).label, back.warnings]).toEqual([LABEL, []]);
    const draft = new Draft(teledisk);
    draft.payload.write(9000, Uint8Array.of(1, 2));
    expect(openImage(draft.toBytes()).label).toEqual(LABEL);
  });

  it("is said to be dropped, unless it is empty or Platter's own", () => {
    const warnings = (bytes: Uint8Array) => convertImage(openImage(bytes), "flat").warnings;
    expect(warnings(LABELLED)).toEqual([expect.stringMatching(/"Branch 12 \/ year end", 2011-03-27.* dropped/)]);
    expect([warnings(bank), warnings(opening("IMD 1.17: 27/03/2011 14:02:55\r\n"))]).toEqual([[], []]);
  });

  it("is shown by identify", async () => {
    const run = (...flags: string[]) => platterWith({ input: LABELLED }, "identify", "-", ...flags);
    expect((await run()).stdout).toMatch(/comment: +Branch 12\n +year end\n +imaged: +2011-03-27 14:02:55\n/);
    expect((await run("--json")).json().images[0].label).toEqual(LABEL);
  });
});

describe("--container in image", () => {
  const image = (...flags: string[]) =>
    platterWith({ input: readFileSync("samples/bank.img") }, "image", "-", "-o", "-", ...flags);

  it("is the output's where nothing else names that", async () => {
    expect(openImage((await image("--container", "td0")).bytes).container.name).toBe("td0");
  });

  it("is otherwise the input's, and a mistake says so", async () => {
    const { code, stderr } = await image("--container", "imd", "--to", "imd");
    expect([code, stderr]).toEqual([2, expect.stringContaining("for the output's, give --to imd")]);
  });
});
