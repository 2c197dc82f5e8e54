// What a new user expects of ls, decode, encode and validate.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { platter, platterWith } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

const VOLUMES = readdirSync("samples").filter((name) => /\.(img|imd|tap|aws|het|gcos|h16)$/.test(name));

describe("ls", () => {
  it.each(VOLUMES)("counts and measures what extract gives of %s", async (name) => {
    const image = `samples/${name}`;
    for (const file of (await platter("ls", image, "--json")).json().files) {
      const { stdout } = await platter("extract", image, "--file", file.name, "--format", "jsonl");
      const lengths = stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line).hex.length / 2);
      expect(file).toMatchObject({ records: lengths.length, size: lengths.reduce((sum, length) => sum + length, 0) });
    }
  });

  it.each([
    ["gcos8.tap", "FILE2"],
    ["os3-pack.img", "PAYLIB/COPY"],
  ])("shows the longest record where %s states no length, and keeps 0 in JSON", async (name, file) => {
    const image = `samples/${name}`;
    const rows = (await platter("extract", image, "--file", file, "--format", "jsonl")).stdout.trim().split("\n");
    const longest = Math.max(...rows.map((line) => JSON.parse(line).hex.length / 2));
    expect((await platter("ls", image)).stdout).toMatch(new RegExp(`^${file} +\\w+ +${longest} +${rows.length} `, "m"));
    expect((await platter("ls", image, "--json")).json().files).toContainEqual(
      expect.objectContaining({ name: file, recordLength: 0 }),
    );
  });

  it("shows ISO dates, and keeps the stored spelling in JSON", async () => {
    expect((await platter("ls", "samples/bank.img")).stdout).toMatch(/^ACCOUNTS .* 1983-06-15 /m);
    expect((await platter("ls", "samples/bank.img", "--json")).json().files[0]).toMatchObject({
      created: "830615",
      date: "1983-06-15",
    });
  });

  it("shows an ImageDisk file's comment and date", async () => {
    const [path, image] = [scratch()("labelled.imd"), readFileSync("samples/bank.imd")];
    writeFileSync(
      path,
      Buffer.concat([Buffer.from("IMD 1.18: 27/03/2011 14:02:55\r\nBox 7\r\n"), image.subarray(image.indexOf(0x1a))]),
    );
    expect((await platter("ls", path)).stdout).toContain("\n  Box 7\n  imaged 2011-03-27 14:02:55\n");
    expect((await platter("ls", path, "--json")).json().volumes[0].label).toEqual({
      comment: "Box 7",
      date: "2011-03-27T14:02:55",
    });
  });
});

describe("decode --sector", () => {
  const decoded = (image: string, ...flags: string[]) =>
    platter("decode", `samples/${image}`, "--as", "toss.vtoc-record", ...flags);

  it("takes a place on the disk, in any container", async () => {
    const expected = (await decoded("bank.img", "--offset", "1536")).stdout;
    for (const image of ["bank.img", "bank.imd"])
      expect((await decoded(image, "--sector", "0/0/13")).stdout).toBe(expected);
  });

  it("takes the number that a finding would give: TOSS counts logical sectors of 256 bytes", async () => {
    expect((await decoded("bank.imd", "--sector", "6")).stdout).toBe(
      (await decoded("bank.img", "--offset", "1536")).stdout,
    );
  });

  it.each([
    ["os3-pack.img", "os3.vol1", "2"],
    ["os3-dump.tap", "os3.vol1", "2"],
    ["dmf.img", "dmf.volume-label", "0"],
  ])("finds the label of %s", async (image, structure, sector) => {
    expect((await platter("decode", `samples/${image}`, "--as", structure, "--sector", sector)).stdout).toContain(
      "STORES",
    );
  });

  it("gives offsets in the file", async () => {
    const [{ $offset }] = (await decoded("bank.imd", "--sector", "0/0/13", "--count", "2")).json();
    expect(readFileSync("samples/bank.imd", "latin1").slice($offset, $offset + 8)).toBe("ACCOUNTS");
  });

  it.each([
    ["bank.img", "0/0/27", "has no sector 0/0/27"],
    ["bank.img", "99999", "has no sector 99999"],
    ["bank.img", "six", "takes a number from 0"],
    ["ibm-labels.aws", "1", "is a tape"],
  ])("refuses %s, sector %s", async (image, sector, message) => {
    expect(await decoded(image, "--sector", sector)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

it("encode warns of an ending that names another container", async () => {
  const path = scratch();
  expect((await platter("encode", "samples/bank.json", "-o", path("x.imd"))).stderr).toMatch(
    /^warning: .*x.imd .* flat image/,
  );
  expect((await platter("encode", "samples/bank.json", "-o", path("x.img"))).stderr).toBe("");
});

it("validate sends a folder to survey", async () => {
  expect((await platter("validate", "samples")).stdout).toContain("use survey");
});

it("answers a flag that is another's value", async () => {
  expect((await platter("extract", "samples/bank.img", "--csv")).stderr).toContain("did you mean --format csv?");
});

it("salvage names another system whose records a disk with no label could hold", async () => {
  const path = scratch()("wiped.img");
  writeFileSync(path, readFileSync("samples/bank.img").fill(0, 0, 26 * 128));
  const { stdout, stderr } = await platter("ls", path, "--salvage");
  expect([stdout, stderr]).toEqual([
    expect.stringContaining("toss volume"),
    expect.stringContaining("--system ibm-diskette"),
  ]);
  expect((await platter("ls", path, "--salvage", "--system", "toss")).stderr).not.toContain("--system");
});

it("cp keeps GCOS's media codes between a tape and a disc file, and create takes a tape from the ending", async () => {
  const path = scratch();
  for (const name of ["disc.img", "new.tap"]) {
    expect(await platter("create", "--system", "gcos8", "--name", "WORK", "-o", path(name))).toMatchObject({ code: 0 });
    await platter("cp", "samples/gcos8.tap", "--file", "FILE2", "--to", path(name));
    expect((await platter("ls", path(name), "--json")).json().files).toMatchObject([{ media: "BCD" }]);
    expect((await platter("validate", path(name))).code).toBe(0);
  }
});

it("help gives the common flags first, and each system's under its name", async () => {
  const { stdout } = await platter("import", "--help");
  expect(stdout).toMatch(
    /^Flags:\n +--file .*^Flags for opening an image:\n +--system .*^Flags for Singer System Ten DMF:\n(?: .*\n)*? +--index-density +Records/ms,
  );
});

describe("a file that has lost records", () => {
  function worn() {
    const path = scratch();
    writeFileSync(path("worn.img"), readFileSync("samples/bank.img").fill(0, 15 * 256, 16 * 256));
    return path;
  }

  it("is not deleted in silence", async () => {
    const { stderr } = await platter("rm", worn()("worn.img"), "--file", "ACCOUNTS", "--dry-run");
    expect(stderr).toContain("warning: ACCOUNTS had lost at least 5 records");
  });

  it("answers for them alone, and not its indexes too", async () => {
    const path = worn();
    const { stderr } = await platter("extract", path("worn.img"), "--all", "-o", path("files"));
    expect(stderr.match(/\w+ gives \d+ records/g)).toEqual(["ACCOUNTS gives 35 records"]);
  });
});

it("image warns of an ending that --to belies", async () => {
  const { stderr } = await platter("image", "samples/bank.img", "--to", "imd", "-o", scratch()("z.tap"));
  expect(stderr).toContain("but is an ImageDisk file");
});

it("decode --scan suggests --hex for a listing", async () => {
  expect((await platter("decode", "samples/core.lst", "--as", "os3.cdib", "--scan")).stderr).toContain("give --hex");
});

describe("a message names the flag that was typed", () => {
  const create = ["create", "--system", "p800", "--name", "A", "-o", "-"];
  const notes = ["--file", "NOTES", "--dry-run"];
  it.each([
    [[...create, "--date", "soon"], "--date takes a date"],
    [[...create, "--created", "soon"], "--created takes a date"],
    [["survey", "samples", "-o", "unused", "-j", "0"], "-j takes a whole number"],
    [["survey", "samples", "-o", "unused", "--jobs", "0"], "--jobs takes a whole number"],
    [["workbench", "-oa", "-o", "b"], "-o is given twice"],
    [
      ["cp", "samples/bank.img", ...notes, "--name", "N", "--to", "samples/dmf.img", "--static"],
      "--static is not used",
    ],
    [["import", "samples/bank.img", ...notes, "--append", "--from", "-", "--dynamic"], "--dynamic is not used"],
    [
      ["import", "samples/bank.img", ...notes, "--append", "--from", "-", "--load-factor", "50"],
      "--load-factor is not",
    ],
  ])("%j", async (args, start) => {
    expect((await platterWith({ input: "A NOTE\n" }, ...args)).stderr).toContain(`: ${start}`);
  });
});
