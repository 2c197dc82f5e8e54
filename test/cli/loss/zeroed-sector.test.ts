// A sector of zeroes in the middle of a file's data, as a failed read leaves it in a flat image.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const LINES = Array.from({ length: 60 }, (_, at) => `LINE ${at} OF THE FILE`.padEnd(30, "."));

async function volume(create: string, content: string | Uint8Array, format: string) {
  const at = scratch();
  const [image, from] = [at("disk.img"), at("records")];
  writeFileSync(from, content);
  await platter("create", ...create.split(" "), "--name", "WORK", "-o", image);
  await platter("import", image, "--file", "FILE1", "--from", from, "--format", format, "--record-length", "30");
  return image;
}

it.each([
  ["--system toss --device PTS6879", 256],
  ["--system os3 --device 8416", 256],
  ["--system dmf --device model42 --sectors 200", 100],
  ["--system p800 --device X1215", 410],
  ["--system ibm-diskette", 128],
])("is not passed over in silence: %s", async (create, sector) => {
  const image = await volume(create, `${LINES.join("\n")}\n`, "text");
  const extract = () => platter("extract", image, "--file", "FILE1", "--format", "jsonl");
  const sound = await extract();
  expect(sound.stderr).not.toMatch(/^(warning|error)/m);

  const bytes = readFileSync(image);
  const found = bytes.indexOf(JSON.parse(sound.stdout.split("\n")[20]).hex, 0, "hex");
  const start = found - (found % sector);
  writeFileSync(image, bytes.fill(0, start, start + sector));
  expect((await extract()).stderr).toMatch(/^(warning|error)/m);
  expect((await platter("validate", image)).stdout).toMatch(/^ {2}(warning|error)/m);
});

it.each(["--system os3 --device 8416", "--system ibm-diskette"])("names the records: %s", async (create) => {
  const records = new Uint8Array(30 * 60).fill(0xc1).fill(0, 30 * 9, 30 * 12);
  const { stdout } = await platter("validate", await volume(create, records, "raw"));
  expect(stdout).toContain("zeroes fill 3 records, from record 10,");
});

it.each(["--system os3 --device 8416", "--system ibm-diskette"])(
  "is usual in a table of numbers: %s",
  async (create) => {
    const records = Uint8Array.from({ length: 30 * 60 }, (_, at) => (at % 3 === 0 && at > 90 ? 7 : 0));
    expect((await platter("validate", await volume(create, records, "raw"))).stdout).toContain("no findings");
  },
);

it("is believed where the container would have marked a failed read", async () => {
  const records = new Uint8Array(30 * 60).fill(0xc1).fill(0, 30 * 9, 30 * 12);
  const { stdout } = await platter("validate", await volume("--system ibm-diskette --to imd", records, "raw"));
  expect(stdout).toContain("no findings");
});

it.each([
  ["imd", false],
  ["flat", true],
])("is doubted by a merge of %s reads: %s", async (container, isDoubted) => {
  const records = new Uint8Array(30 * 60).fill(0xc1).fill(0, 30 * 9, 30 * 12);
  const read = await volume(`--system ibm-diskette --to ${container}`, records, "raw");
  copyFileSync(read, `${read}2`);
  const { code, stderr } = await platter("merge", read, `${read}2`, "--dry-run");
  expect([code, stderr.includes("zeroes fill")]).toEqual([0, isDoubted]);
});
