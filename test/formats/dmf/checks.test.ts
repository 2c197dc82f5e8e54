import { describe, expect, it } from "vitest";
import { Draft, importFile, openImage, openVolumes, repair, salvageVolumes, validate } from "../../../formats/index.ts";
import { seeded } from "../../support/random.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { ascii, expectSound, key, packWith, recordsOf, rulesBroken } from "./support.ts";

/** Sectors: A's label 2 and records 3-8; B's label 9, records 10-17 and index 18-19; pool P 20, with C in 21-23; free from 24. */
const good = packWith(
  {
    A: { recordLength: 4, records: [..."ABCDEF"] },
    B: { recordLength: 100, records: ["K1", "K3", "K5", "K7"], keys: [key(0, 2)], density: 2 },
    "P.C": { recordLength: 4, records: ["X", "Y"] },
  },
  40,
).toBytes();

function damaged(...changes: [offset: number, text: string][]) {
  const image = good.slice();
  for (const [offset, text] of changes) image.set(ascii(text), offset);
  return new Draft(openImage(image));
}

const names = (draft: Draft) => openVolumes(draft.medium).files.map(({ name }) => name);

describe("one wrong link or label", () => {
  it.each([
    ["link-loop", 594, "000003"],
    ["link-loop", 3094, "000025"],
    ["link-loop", 894, "000003"],
    ["crossed-link", 494, "000012"],
    ["crossed-link", 494, "000019"],
    ["crossed-link", 1194, "000030"],
    ["crossed-link", 2694, "000005"],
    ["bad-link", 494, "0X0005"],
    ["bad-link", 494, "000040"],
    ["bad-link", 294, "000030"],
    ["bad-link", 1994, "      "],
    ["bad-link", 221, "??????"],
    ["wrong-chain-length", 494, "//////"],
    ["wrong-chain-length", 494, "000007"],
    ["wrong-chain-length", 194, "//////"],
    ["wrong-chain-length", 233, "000009"],
    ["bad-volume-label", 0, "XXX"],
    ["bad-label", 200, "FIXE"],
    ["bad-label", 916, "0"],
    ["wrong-pool-name", 204, "OTHER "],
  ])("is one dmf.%s at offset %i, and is mended exactly", (rule, offset, text) => {
    const draft = damaged([offset, text]);
    expect(rulesBroken(draft)).toEqual([`dmf.${rule}`]);
    expect(repair(draft).findings).toEqual([]);
    expect(draft.toBytes()).toEqual(good);
  });

  it("gives no index sector as a record", () => {
    expect(recordsOf(damaged([494, "000019"]), "A")).toEqual([..."ABCDEF"]);
  });

  it("gives the place of the link, reads past it, and refuses writes", () => {
    const draft = damaged([594, "000003"]);
    expect(validate(draft.medium)).toMatchObject([{ offset: 594, sector: 5, file: "SYSPOL.A", severity: "error" }]);
    expect(recordsOf(draft, "A")).toEqual([..."ABCDEF"]);
    expect(() => importFile(draft, { name: "NEW", records: ["X"] })).toThrow(/repair it first/);
  });
});

describe("an index against its data", () => {
  it.each([
    ["bad-index-entry", 1910, "000030", ["K1", "K3", "K5", "K7"]],
    ["index-out-of-order", 1908, "K0", ["K1", "K3", "K5", "K7"]],
    ["stale-index", 1400, "K6", ["K1", "K3", "K6", "K7"]],
    ["records-out-of-order", 1200, "K9", ["K1", "K5", "K7", "K9"]],
  ])("finds dmf.%s and rebuilds the index", (rule, offset, text, order) => {
    const draft = damaged([offset, text]);
    expect(rulesBroken(draft)).toEqual([`dmf.${rule}`]);
    repair(draft);
    expect(recordsOf(draft, "B", { index: 1 })).toEqual(order);
    expectSound(draft);
  });
});

describe("wider damage", () => {
  it.each([0, 1, 20])("puts every file back after sector %i is wiped", (sector) => {
    const draft = damaged([sector * 100, "\0".repeat(100)]);
    expect(repair(draft).findings).toEqual([]);
    expect(names(draft).map((name) => name.split(".")[1])).toEqual(["A", "B", "C"]);
    expect(recordsOf(draft, "B")).toHaveLength(4);
  });

  it("keeps as files the records that no label leads to", () => {
    const draft = damaged([200, " ".repeat(100)], [1194, "??????"], [1594, "??????"]);
    expect(repair(draft).isStopped).toBe(true);
    expect(repair(draft, { acceptLoss: true }).findings).toEqual([]);
    expect(recordsOf(draft, "L00003")).toEqual([..."ABCDEF"]);
    expect(names(draft).flatMap((name) => recordsOf(draft, name))).toEqual(
      expect.arrayContaining(["K1", "K3", "K5", "K7"]),
    );
  });

  it("reports a cut image, excess bytes, a part record and a strange character", () => {
    const cut = new Draft(openImage(good.slice(0, 3000)));
    expect(rulesBroken(cut)).toEqual(["dmf.image-cut-short"]);
    expect(repair(cut).findings).toEqual([]);
    expect(rulesBroken(new Draft(openImage(Uint8Array.from([...good, ...new Uint8Array(128)]))))).toEqual([
      "dmf.excess-bytes",
    ]);
    expect(rulesBroken(damaged([917, "0200"]))).toEqual(["dmf.part-record"]);
    expect(validate(damaged([402, "q"]).medium)).toMatchObject([
      { offset: 402, message: expect.stringContaining("record 2, column 3") },
    ]);
  });

  it("leaves alone a pack in a layout that it does not know", () => {
    for (const draft of [damaged([0, " ".repeat(200)]), damaged([8, "02"])]) {
      expect(repair(draft)).toMatchObject({ changes: [], left: [{ rule: "dmf.bad-volume-label" }] });
    }
  });

  it("reads, dumps, salvages and mends randomly damaged packs, and repair drops no record", () => {
    const random = seeded(7);
    for (let round = 0; round < 100; round++) {
      const image = good.slice();
      for (let hits = 1 + random.below(5); hits > 0; hits--) {
        const sector = random.below(30) * 100;
        const link = ascii(random.below(6) === 0 ? "//////" : String(random.below(42)).padStart(6, "0"));
        const isLabel = /^(DMF |POOL|FILE|INDX)/.test(String.fromCharCode(...good.subarray(sector, sector + 4)));
        if (isLabel && random.below(2) === 0)
          image[sector + random.below(60)] = random.pick([48 + random.below(10), random.below(256)]);
        else image.set(link, sector + 94);
      }
      const draft = new Draft(openImage(image));
      const options = { system: "dmf" };
      const volumes = openVolumes(draft.medium, options);
      for (const file of volumes.files) Array.from(volumes.records(file, { index: file.indexes?.length || undefined }));
      if (round % 10 === 0) expectRoundTrip(image, options);
      salvageVolumes(draft.medium, options);
      const { findings, left } = repair(draft, { ...options, acceptLoss: true });
      if (left.some(({ rule }) => rule === "dmf.bad-volume-label")) continue;
      expect(
        findings.filter(({ severity }) => severity === "error"),
        `round ${round}`,
      ).toEqual([]);
      const kept = names(draft)
        .flatMap((name) => recordsOf(draft, name))
        .join();
      for (const record of [..."ABCDEFXY", "K1", "K3", "K5", "K7"]) expect(kept, `round ${round}`).toContain(record);
    }
  });
});
