// The calls that stand behind the commands, used as a program would use them.
import { readFileSync, writeFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { surveyFolder } from "../../cli/survey/index.ts";
import * as library from "../../formats/index.ts";
import { toBase64 } from "../../viewer/base64.ts";
import { reportPage } from "../../viewer/index.ts";
import { scratch } from "../support/files.ts";

const { createVolume, Draft, extract, imageBytes, importRecords, openImage, openVolumes, validate } = library;

const layout = {
  fields: [
    { name: "id", offset: 0, length: 4, type: "text" },
    { name: "fruit", offset: 4, length: 8, type: "text" },
  ],
} as const;
const CSV = "id,fruit\r\n0010,PEAR\r\n0020,APPLE\r\n0030,PLUM\r\n0041,APPLE\r\n0042,FIG\r\n";
const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const bank = () => readFileSync("samples/bank.img");

describe.each([
  { system: "toss", device: "PTS6879" },
  { system: "os3", device: "8416" },
  { system: "dmf", device: "model42" },
])("on $system", (volume) => {
  async function loaded() {
    const draft = new Draft(openImage(imageBytes(createVolume({ ...volume, name: "WORK" }).image)));
    await importRecords(draft, { name: "FRUIT", from: CSV, layout, keys: ["id"] });
    expect(validate(draft.medium).filter(({ severity }) => severity !== "note")).toEqual([]);
    return draft.medium;
  }

  it("extracts the CSV that it imported", async () => {
    const extraction = extract(await loaded(), { file: "FRUIT", layout });
    expect(text(extraction.files[0].bytes())).toBe(CSV);
    expect(extraction.report()).toMatchObject({ warnings: [], hasErrors: false, accounts: [{ delivered: 5 }] });
  });

  it("selects alike", async () => {
    const volumes = openVolumes(await loaded());
    const charset = volumes.charsetOf(volumes.file("FRUIT"));
    const ids = (selection: library.Selection) =>
      Array.from(volumes.records("FRUIT", selection), ({ bytes }) => Number(charset.decode(bytes.subarray(0, 4))));
    expect(ids({ index: 1, fromKey: charset.encode("0025") })).toEqual([30, 41, 42]);
    expect(ids({ index: 1, fromKey: charset.encode("0042 and more") })).toEqual([42]);
    expect(ids({ fromKey: "0020", toKey: "003" })).toEqual([20, 30]);
    expect(ids({ layout, where: ["fruit=APPLE", "id>0020"] })).toEqual([41]);
    expect(ids({ key: "4:8", fromKey: "P", scan: true })).toEqual([10, 30]);
  });

  it("leaves the draft as it was when the input is refused", async () => {
    const draft = new Draft(await loaded());
    const refused = importRecords(draft, { name: "MORE", from: `${CSV}0050,WATERMELON\n`, layout });
    await expect(refused).rejects.toThrow(/line 7, column 2 \(fruit\)/);
    expect(draft.payload.patches()).toEqual([]);
  });
});

it("an extraction's chunks may be kept", () => {
  const lines = Array.from({ length: 9000 }, (_, number) => `${String(number).padEnd(80, ".")}\n`).join("");
  const file = openImage(new TextEncoder().encode(lines.replaceAll("\n", "")));
  const chunks = [...extract(file, { format: "text" }, { recordLength: 80 }).files[0].chunks()];
  expect([chunks.length > 2, chunks.map(text).join("")]).toEqual([true, lines]);
});

it("an extraction reports a loss, even if nothing of it was read", () => {
  const worn = openImage(bank().fill(0, 15 * 256, 16 * 256));
  const report = extract(worn, { file: "ACCOUNTS" }).report();
  expect(report).toMatchObject({ hasErrors: true, accounts: [{ delivered: 35, lost: 5 }] });
});

it("converts an image, and decodes and encodes a structure in it", () => {
  const flat = library.convertImage(openImage(readFileSync("samples/bank.imd")), "flat").bytes();
  const { values, warnings } = library.decodeStructure(flat, "toss.volume-label");
  const [label] = values();
  expect([label.name, warnings]).toEqual(["BANK83", []]);
  const { bytes } = library.encodeStructure(label, "toss.volume-label");
  expect(bytes).toEqual(flat.subarray(0, bytes.length));
});

it("makes a report without Node's compressor", () => {
  const blobs = reportPage(openImage(bank()))
    .text()
    .matchAll(/octet-stream">([^<]*)/g);
  const [first, second] = Array.from(blobs, ([, base64]) => inflateRawSync(Buffer.from(base64, "base64")));
  expect(Buffer.concat([first, second]).equals(bank())).toBe(true);
});

it.each([0, 1, 2, 3, 4, 256])("writes base 64 of %i bytes as Node does", (length) => {
  const bytes = Uint8Array.from({ length }, (_, at) => 255 - at);
  expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString("base64"));
});

it("surveys a folder, and leaves no handler of signals behind", async () => {
  const [shelf, handlers] = [scratch(), process.listenerCount("SIGINT")];
  writeFileSync(shelf("bank.img"), bank());
  const { survey } = await surveyFolder(shelf(), { output: scratch()("overview"), jobs: 1 });
  expect(survey.images).toMatchObject([{ path: "bank.img", system: "toss", status: "sound" }]);
  expect(process.listenerCount("SIGINT")).toBe(handlers);
});
