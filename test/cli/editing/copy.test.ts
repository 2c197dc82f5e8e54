import { chmodSync, existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { platter, platterWith } from "../../support/cli.ts";
import { ACCOUNTS, bench, bytes, done, recordsOf, refusal } from "./support.ts";

const BANK = "samples/bank.img";

describe("cp", () => {
  /** A volume whose indexed file F has binary records under the numbers 2 and 5. */
  async function withGaps() {
    const { volume, file } = bench();
    const image = await volume("source.img", "toss");
    const from = file("in.csv", "number,hex\n2,420001\n5,410002\n");
    await done(
      "import",
      image,
      "--file",
      "F",
      "--from",
      from,
      "--keep-numbers",
      "--key",
      "0:1",
      "--created",
      "1983-06-15",
    );
    return { source: image, volume };
  }

  it.each([["toss"], ["os3", "--device", "8416"]])(
    "keeps keys, numbers and the date on %s",
    async (system, ...flags) => {
      const { source, volume } = await withGaps();
      const image = await volume("a.img", system, ...flags);
      await done("cp", source, "--file", "f", "--to", image);
      const { stdout } = await done("extract", image, "--file", "F", "--format", "jsonl", "--index", "1");
      expect(stdout).toBe('{"number":5,"hex":"410002"}\n{"number":2,"hex":"420001"}\n');
      expect((await done("ls", image)).stdout).toMatch(/^F .*1983-06-15/m);
      expect((await platter("cp", image, "--file", "F", "--to", image)).stderr).toMatch(/--name gives/);
      await done("validate", image);
    },
  );

  it("says what a tape cannot keep, and leaves records that are not all text as they are", async () => {
    const { source, volume } = await withGaps();
    const tape = await volume("a.tap", "labelled-tape");
    const { stderr } = await done("cp", source, "--file", "F", "--to", tape);
    expect(stderr).toMatch(/stays in iso646.*\n.*index on 0:1 is not kept.*\n.*2 of 2 records get new numbers/);
    expect(await recordsOf(tape, "F")).toEqual(["B\0\x01", "A\0\x02"]);
  });

  it("counts the discarded records that stay behind, and says that a date is lost", async () => {
    const [{ volume, file }, bank] = [bench(), readFileSync(BANK)];
    // A record's status byte follows it, and zero marks it as discarded.
    bank[bank.indexOf((await recordsOf(BANK, "NOTES"))[1], "latin1") + 72] = 0;
    const line = ["cp", file("bank.img", bank), "--file", "NOTES", "--to", await volume("b.img", "toss")];
    expect((await done(...line)).stderr).toMatch(/leaves out 1 discarded record/);
    const pack = await volume("a.img", "dmf", "--device", "model40", "--sectors", "2000");
    const { stderr } = await done("cp", BANK, "--file", "POSTINGS", "--to", pack, "--name", "BANK.POSTS", "--no-keys");
    expect(stderr).toMatch(/the date of POSTINGS, 1983-06-15, is not kept/);
    expect(await recordsOf(pack, "BANK.POSTS")).toHaveLength(96);
  });

  it("translates only the text and zoned fields of a layout", async () => {
    const { volume, file, layout } = bench();
    const [disk, tape] = [await volume("a.img", "toss"), await volume("a.tap", "labelled-tape")];
    const fields = layout([
      { name: "name", offset: 0, length: 2, type: "text" },
      { name: "count", offset: 2, length: 2, type: "zoned" },
      { name: "sum", offset: 4, length: 2, type: "packed" },
    ]);
    await done("import", disk, "--file", "F", "--from", file("in.bin", bytes("A 1KA<?")), "--record-length", "7");
    await done("cp", disk, "--file", "F", "--to", tape, "--layout", fields);
    expect(await recordsOf(tape, "F")).toEqual(["\xc1\x40\xf1\xd2A<?"]);
    expect((await done("cp", disk, "--file", "F", "--to", tape, "--name", "G")).stderr).toMatch(/looks like text/);
    expect(await recordsOf(tape, "G")).toEqual(["\xc1\x40\xf1\xd2\xc1\x4c\x6f"]);
    await done("cp", disk, "--file", "F", "--to", tape, "--name", "H", "--translate", "none");
    expect(await recordsOf(tape, "H")).toEqual(["A 1KA<?"]);
  });

  it("keeps lengths that vary where it can, and counts the padded records where it cannot", async () => {
    const { volume, file } = bench();
    const [tape, disk] = [await volume("a.tap", "labelled-tape"), await volume("a.img", "toss")];
    const pack = await volume("os3.img", "os3", "--device", "8416");
    await done("import", tape, "--file", "F", "--from", file("in.txt", "A\nBCD\nEF\n"), "--record-format", "VB");
    expect((await done("cp", tape, "--file", "F", "--to", disk)).stderr).toMatch(/2 of 3 records are padded/);
    expect(await recordsOf(disk, "F")).toEqual(["A  ", "BCD", "EF "]);
    expect((await done("cp", tape, "--file", "F", "--to", pack)).stderr).not.toMatch(/warning/);
    expect(await recordsOf(pack, "F")).toEqual(await recordsOf(tape, "F"));
  });

  it("copies out of a damaged volume, but a file with lost records only with --accept-loss", async () => {
    const { volume, file } = bench();
    const [worn, image] = [
      file("worn.img", readFileSync(BANK).fill(0, 15 * 256, 16 * 256)),
      await volume("a.img", "toss"),
    ];
    await done("cp", worn, "--file", "NOTES", "--to", image);
    const line = ["cp", worn, "--file", "ACCOUNTS", "--to", image];
    expect(await refusal(image, 1, ...line)).toMatch(/at least 5 lost records.*--accept-loss/);
    expect((await done(...line, "--accept-loss")).stderr).toMatch(/warning: ACCOUNTS has at least 5 lost records/);
    expect(await recordsOf(image, "ACCOUNTS", "--index", "2")).toHaveLength(35);
  });
});

describe("a command that writes in place", () => {
  const lines = [
    ["import", "--file", "NEW", "--from", "samples/accounts.cpy", "--format", "text"],
    ["rm", "--file", "NOTES"],
    ["mv", "--file", "NOTES", "--name", "MEMOS"],
    ["toss reorganise", "--file", "ACCOUNTS", "--dynamic"],
    ["toss rebuild-indexes", ...ACCOUNTS, "--key", "number", "--key", "branch,dup"],
    ["cp", BANK, "--file", "NOTES", "--name", "MEMOS", "--to"],
  ].map(([name, ...flags]) => [name, [...name.split(" "), ...flags]] as const);

  it.each(lines)("%s gives the same in a copy, and nothing in a dry run", async (_, line) => {
    const { sample, file, at } = bench();
    const [image, wrapped] = [sample("bank.img"), file("bank.img.gz", gzipSync(readFileSync(BANK)))];
    chmodSync(wrapped, 0o444);
    expect(await refusal(wrapped, 2, ...line, wrapped)).toMatch(/-o writes a changed copy/);
    expect(await refusal(image, 0, ...line, image, "--dry-run", "-o", at("no.img"))).toMatch(/nothing was written/);
    expect(existsSync(at("no.img"))).toBe(false);
    await refusal(image, 2, ...line, image, "-o", image, "--force");
    await refusal(wrapped, 0, ...line, wrapped, "-o", at("copy.img"));
    const piped = await platterWith({ input: readFileSync(BANK) }, ...line, "-", "-o", "-");
    await done(...line, image);
    const changed = readFileSync(image);
    const same = [readFileSync(BANK), readFileSync(at("copy.img")), piped.bytes].map((other) => changed.equals(other));
    expect(same).toEqual([false, true, true]);
    await done("validate", image);
  });
});

it("create takes --to, and warns of an ending that says otherwise", async () => {
  const { at } = bench();
  const line = ["create", "--system", "toss", "--device", "PTS6791", "--name", "A"];
  expect((await done(...line, "-o", at("a.img"), "--to", "imd")).stderr).toMatch(/warning: .*a\.img is named like/);
  expect(readFileSync(at("a.img"), "latin1")).toMatch(/^IMD /);
  expect((await done(...line, "-o", at("a.zip"))).stderr).toMatch(/warning: .*a\.zip is named like/);
  expect((await platter(...line, "-o", at("b.img"), "--to", "imd", "--container", "flat")).code).toBe(2);
});

it("a system with no room for a date says that --created is not used", async () => {
  const { volume, file } = bench();
  const image = await volume("a.img", "dmf", "--device", "model40", "--sectors", "2000");
  const line = ["import", image, "--file", "A.B", "--from", file("in.txt", "A\n"), "--created", "1983-06-15"];
  expect((await done(...line)).stderr).toMatch(/warning: --created is not used/);
  await done("validate", image);
});

it("repair's own flags leave detection alone, and warn where they are idle", async () => {
  const { stderr, stdout } = await done("repair", "samples/p800-disc.tap", "--dry-run", "--record-length", "80");
  expect([stderr, stdout]).toEqual([
    expect.stringMatching(/--record-length is not used.* not p800/),
    expect.stringMatching(/0 changes/),
  ]);
  const unknown = bench().file("plain.bin", "RECORD".repeat(100));
  expect((await platter("repair", unknown, "--dry-run", "--record-length", "6")).stderr).toMatch(/no known label/);
});
