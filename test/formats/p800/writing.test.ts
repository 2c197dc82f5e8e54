import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createVolume, imageBytes, importFile, removeFile } from "../../../formats/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, joined, lines, Model, physicalSlot, simh, USERS, type Body } from "./builder.ts";
import { bodyOf, contentsOf, draftOf, open, rulesIn, without } from "./reading.ts";

const blank = (options = {}, device = "X1215") =>
  imageBytes(
    createVolume(
      { system: "p800", device, name: "pack1" },
      { date: "1982-06-01", packNumber: 5, user: "SAG", ...options },
    ).image,
  );

describe("writing", () => {
  it("makes the label, table and records that the published facts give", () => {
    const draft = draftOf(blank());
    importFile(draft, { name: "MAIN.SC", records: USERS.SAG["MAIN.SC"] as string[] });
    const [ours, model] = [draft.toBytes(), new Model({ SAG: { "MAIN.SC": USERS.SAG["MAIN.SC"] } })];
    for (const number of [0, ...Array.from({ length: 48 }, (_, index) => 16 + index)]) {
      expect(ours.slice(physicalSlot(number) * 410).slice(0, 410)).toEqual(model.sectors[number]);
    }
  });

  it.each([
    ["X1215", {}, 2_676_480, "X1215 disc, physical order, 410-byte sectors"],
    ["X1216", {}, 5_352_960, "X1216 disc, physical order, 410-byte sectors"],
    ["X1215", { sectorOrder: "logical", sectorSize: 512 }, 3_342_336, "X1215 disc, logical order, 512-byte sectors"],
  ])("creates an %s with %j", (device, options, size, description) => {
    const image = blank(options, device);
    expect([image.length, open(image).summaries[0].description, rulesIn(image)]).toEqual([size, description, []]);
  });

  it("writes in the form and with the pointer that a disc has", () => {
    const draft = draftOf(
      new Model(USERS, { words: (sector) => [0, 0, sector + 1, 0] }).disc({
        physical: false,
        size: 512,
        swapped: true,
      }),
    );
    importFile(draft, { name: "branch/new.sc", records: lines(9, 200) });
    removeFile(draft, "SUB.SC");
    expect(contentsOf(draft.toBytes())).toEqual({ ...without(CONTENTS, "SUB.SC"), "NEW.SC": lines(9, 200) });
    expect(rulesIn(draft.toBytes())).toEqual(["catalogue-unknown"]);
  });

  it("finds a file by the name that it was imported under, while no other answers to it", () => {
    const draft = draftOf(blank());
    for (const name of ["DATA", "TWIN", "TWIN.UF", "GUEST/TWIN"]) importFile(draft, { name, records: [name] });
    const volumes = open(draft.toBytes());
    expect(["data", "GUEST/TWIN"].map((name) => volumes.file(name).name)).toEqual(["DATA.SC", "GUEST/TWIN.SC"]);
    expect(() => removeFile(draft, "SAG/TWIN")).toThrow("fits several files: SAG/TWIN.SC, TWIN.UF");
    expect(removeFile(draft, "data").summary).toContain("deleted SAG/DATA.SC");
  });

  it("gives back records of an odd fixed length as they came", () => {
    const [draft, records] = [draftOf(blank()), [Uint8Array.of(1, 2, 3), Uint8Array.of(4, 5, 0x20)]];
    expect(importFile(draft, { name: "ODD.UF", records, recordLength: 3 }).warnings).toEqual([]);
    expect(Array.from(open(draft.toBytes()).records("ODD"), ({ bytes }) => bytes)).toEqual(records);
  });

  it("agrees with a plain model through imports and deletions", () => {
    const [random, draft, held] = [seeded(3), draftOf(blank()), new Map<string, Body>()];
    for (let step = 0; step < 25; step++) {
      const name = `F${random.below(8)}.SC`;
      if (held.delete(name)) removeFile(draft, name);
      else importFile(draft, { name, records: held.set(name, lines(step, random.below(500))).get(name) as string[] });
    }
    expect(contentsOf(draft.toBytes())).toEqual(Object.fromEntries(held));
    expect(rulesIn(draft.toBytes())).toEqual([]);
  });

  it("fills a file to 200 granules and a disc to its last, and spares deleted files until then", () => {
    const draft = draftOf(blank());
    const sectors = (count: number) => Array.from({ length: count }, (_, index) => new Uint8Array(400).fill(index));
    importFile(draft, { name: "OLD.SC", records: ["KEPT"] });
    removeFile(draft, "OLD.SC");
    expect(() => importFile(draft, { name: "A.LM", records: sectors(1599) })).toThrow(/at most 639200/);
    for (const name of ["A.LM", "B.LM", "C.LM"]) importFile(draft, { name, records: sectors(1598) });
    const before = open(draft.toBytes());
    expect(bodyOf(before, before.file("OLD.SC", { deleted: true }), true)).toEqual(["KEPT"]);
    expect(() => importFile(draft, { name: "D.LM", records: sectors(1598) })).toThrow(
      "needs 200 granules, and 198 are free",
    );
    importFile(draft, { name: "D.LM", records: sectors(1581) });
    const after = open(draft.toBytes());
    expect(Buffer.compare(bodyOf(after, after.file("C.LM")) as Uint8Array, joined(sectors(1598)))).toBe(0);
    expect(bodyOf(after, after.file("OLD.SC", { deleted: true }), true)).toEqual([]);
    expect(after.findings).toMatchObject([{ rule: "p800.deleted-overwritten" }]);
    expect(rulesIn(draft.toBytes())).toEqual([]);
  });

  it("refuses what does not fit, with the reason", () => {
    const draft = draftOf(new Model(USERS).disc());
    const add =
      (name: string, more = {}) =>
      () =>
        importFile(draft, { name, records: ["LINE"], ...more });
    expect(add("sub.sc")).toThrow("SAG/SUB.SC is on image already");
    expect(add("TOOLONG.SC")).toThrow("1 to 6 letters");
    expect(add("A.TXT")).toThrow("one of SC, OB, LM, UF");
    expect(add("A.SC", { recordLength: 2 })).toThrow("record 1 has 4 bytes");
    expect(add("A.SC", { keys: ["0:2"] })).toThrow("no indexes");
    expect(() => removeFile(draft, "MAIN.SC")).toThrow("SAG/MAIN.SC, BRANCH/MAIN.SC");
    expect(() => removeFile(draftOf(simh([new Model(USERS).blocksOf("SAG")])), "SUB.SC")).toThrow("is no disc");
  });
});

describe("the commands", () => {
  it("take a folder to a disc, change it, and back it up", async () => {
    const path = scratch();
    const model = new Model(USERS);
    mkdirSync(path("reel"));
    for (const [index, user] of ["SAG", "BRANCH"].entries())
      writeFileSync(path("reel", `TAPEMARK.00${index}`), joined(model.blocksOf(user, 404)));
    writeFileSync(path("new.txt"), "A\\B\n\nODD\n");
    for (const command of [
      ["image", path("reel"), "-o", path("disc.img")],
      ["import", path("disc.img"), "--file", "GUEST/NEW.SC", "--from", path("new.txt"), "--format", "text"],
      ["rm", path("disc.img"), "--file", "sag/sub.sc"],
      ["image", path("disc.img"), "-o", path("backup.tap")],
      ["extract", path("disc.img"), "--deleted", "--all", "--format", "text", "-o", path("deleted")],
    ]) {
      expect(await platter(...command)).toMatchObject({ code: 0 });
    }
    expect(contentsOf(new Uint8Array(readFileSync(path("backup.tap"))))).toEqual({
      ...without(CONTENTS, "SUB.SC"),
      "NEW.SC": ["A\\B", "", "ODD"],
    });
    expect(readFileSync(path("deleted", "SUB.SC.txt"), "utf8")).toBe(`${USERS.SAG["SUB.SC"].join("\n")}\n`);
    const tabbed = await platter(
      "extract",
      path("disc.img"),
      "--file",
      "NEW.SC",
      "--format",
      "text",
      "--backslash",
      "tab",
    );
    expect(tabbed.stdout).toBe("A\tB\n\nODD\n");
    const { files, deletedFiles } = (await platter("ls", path("disc.img"), "--json")).json();
    expect([files.length, deletedFiles.length]).toEqual([7, 1]);
  });
});
