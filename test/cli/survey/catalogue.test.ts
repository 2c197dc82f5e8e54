import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { simh } from "../../../formats/media/containers/simh/container.ts";
import { TAPE_MARK, type TapeItem } from "../../../formats/media/medium.ts";
import { shelfCatalogue } from "../../../viewer/survey/catalogue.ts";
import type { FileFacts } from "../../../viewer/survey/model.ts";
import type { Volume } from "../../../viewer/survey/sets.ts";
import { platter } from "../../support/cli.ts";
import { sha256 } from "../../support/files.ts";
import { hostileTape, volumeSet } from "../report/support.ts";
import { collection } from "./support.ts";

const [bank, imd] = [fs.readFileSync("samples/bank.img"), fs.readFileSync("samples/bank.imd")];
const csvIn = (path: string) => parse<Record<string, string>>(fs.readFileSync(path), { bom: true, columns: true });

it("catalogues each file with the hash of what extract gives, and its losses", async () => {
  const worn = Buffer.from(bank).fill(0, 15 * 256, 16 * 256);
  const { at, run, read } = collection({ "=bank": bank, cut: bank.subarray(0, 8192), odd: hostileTape(), worn });
  await run();
  const rowOf = (image: string, name: string) =>
    read().catalogue.find((row) => row.image === image && row.name === name);
  const { bytes } = await platter("extract", "samples/bank.img", "--file", "ACCOUNTS");
  const facts = { volume: "BANK83", system: "toss", organisation: "S", date: "1983-06-15", sha256: sha256(bytes) };
  expect(rowOf("=bank", "ACCOUNTS")).toMatchObject({ ...facts, records: 40, bytes: 1920, lost: 0, problem: null });
  expect(rowOf("worn", "ACCOUNTS")).toMatchObject({ records: 35, lost: 5 });
  expect(rowOf("cut", "NOTES")).toMatchObject({ records: 0, problem: expect.any(String) });

  const csv = csvIn(at("out", "catalogue.csv"));
  expect(csv).toHaveLength(3 * 9 + 1);
  expect(csv[0]).toMatchObject({ ...facts, image: "'=bank", name: "ACCOUNTS", records: "40" });
  expect(fs.readFileSync(at("out", "catalogue.csv"), "utf8")).not.toContain("\x1b");
  const images = csvIn(at("out", "survey.csv"));
  expect(Object.keys(images[0]).slice(12, 15)).toEqual(["set", "report", "lost"]);
  expect(images.at(-1)).toMatchObject({ path: "worn", lost: "5" });
});

it("gives a file that spans a set one row, and the volumes their set's report", async () => {
  const [first, second] = volumeSet(["A1", "A2"]);
  const { at, run, read, rows } = collection({ first, second });
  await run();
  expect(read().catalogue).toMatchObject([{ image: "first", alsoOn: ["second"], name: "SPREAD", records: 44 }]);
  expect([rows().first.report, rows().second.report]).toEqual([read().sets[0].report, read().sets[0].report]);
  expect(fs.existsSync(at("out", rows().first.reportAlone!))).toBe(true);
  expect((await run()).stderr).toContain("2 unchanged");
});

it("groups images with the same contents, whatever their containers and wrappers", async () => {
  const aws = fs.readFileSync("samples/ibm-labels.aws");
  const { bytes: tap } = await platter("image", "samples/ibm-labels.aws", "--to", "simh", "-o", "-");
  const tapeOf = (...items: string[]) =>
    Buffer.concat([...simh.write(items.map((item): TapeItem => (item === "" ? TAPE_MARK : Buffer.from(item))))]);
  const { at, run, read } = collection({
    "a.imd": imd,
    "a.img": bank,
    "a.img.gz": gzipSync(bank),
    "b.aws": aws,
    "b.tap": tap,
    "blocked 1.tap": tapeOf("ABCD", "EF", ""),
    "blocked 2.tap": tapeOf("AB", "CDEF", ""),
    "blocked 3.tap": tapeOf("ABCD", "", "EF", ""),
    "closed 1.tap": tapeOf("GH", ""),
    "closed 2.tap": tapeOf("GH", "", ""),
    "twin 1.tap": tapeOf("IJ", ""),
    "twin 2.tap": tapeOf("IJ", ""),
  });
  expect((await run()).stderr).toContain("1 group of identical files; 3 groups with the same contents");
  expect(read().sameContents).toMatchObject([
    { contentSha256: sha256(bank), paths: ["a.imd", "a.img", "a.img.gz"] },
    { paths: ["b.aws", "b.tap"] },
    { paths: ["closed 1.tap", "closed 2.tap"] },
  ]);
  expect(
    csvIn(at("out", "survey.csv"))
      .map(({ sameContents }) => sameContents || "-")
      .join(""),
  ).toBe("11122---33--");
});

it("says what it skipped, and why", async () => {
  const { run, read } = collection({ "bank.img": bank, a: "", b: "", notes: "Found in a cellar" });
  const { stderr } = await run();
  expect(stderr).toContain("skipped 2 files (a, b): it is empty");
  expect(stderr).toContain("skipped 1 file (notes): it is in no known container");
  expect(read().skipped).toMatchObject([
    { count: 2, paths: ["a", "b"] },
    { count: 1, paths: ["notes"] },
  ]);
});

it("shows an image's label", async () => {
  const header = Buffer.from("IMD 1.18: 27/03/2011 14:02:55\r\n=Box 7\r\nBranch copy\r\n");
  const { at, run, rows } = collection({ "a.imd": Buffer.concat([header, imd.subarray(imd.indexOf(0x1a))]) });
  await run();
  expect(rows()["a.imd"].label).toMatchObject({ date: "2011-03-27T14:02:55" });
  expect(csvIn(at("out", "survey.csv"))).toMatchObject([
    { label: "'=Box 7 | Branch copy", labelDate: "2011-03-27T14:02:55" },
  ]);
});

it("gives every volume of a set the set's verdict, and a set's namesakes their own images", async () => {
  const [first, second] = volumeSet(["A1", "A2"]);
  const { run, read, rows } = collection({ first, second: second.subarray(0, -256) });
  expect((await run()).code).toBe(1);
  expect(read().sets).toHaveLength(1);
  expect(rows().first).toMatchObject({
    status: "errors",
    errors: 0,
    reason: expect.stringContaining("another volume"),
  });

  const facts = (name: string, sha256: string) => ({ name, sha256 }) as FileFacts;
  const volume = (path: string, sha256: string) =>
    ({ image: { path }, found: { partial: [], catalogue: [facts("NOTES", sha256)] } }) as unknown as Volume;
  const members = [volume("a", "1"), volume("b", "2")];
  const set = { members, report: "", health: [], catalogue: [facts("NOTES", "1"), facts("NOTES#2", "2")] };
  expect(shelfCatalogue(members, [set])).toMatchObject([
    { image: "a", name: "NOTES", alsoOn: [] },
    { image: "b", name: "NOTES#2", alsoOn: [] },
  ]);
});
