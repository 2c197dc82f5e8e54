import { describe, expect, it } from "vitest";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import { expectSound, faultsOf, rulesOf, textsOf, volumesOf } from "../packs.ts";
import { library, long } from "./made.ts";

describe("a SAT library", () => {
  it("lists its modules, but not deleted ones", () => {
    const { files } = volumesOf(library().bytes);
    expect(files).toHaveLength(24);
    expect([...files.slice(0, 2), ...files.slice(-2)]).toMatchObject([
      { name: "$Y$SRC", organisation: "SAT library", details: { modules: 23 } },
      { name: "$Y$SRC/LONG", organisation: "source", details: { created: "1980-04-09", comment: "A COMMENT" } },
      { name: "$Y$SRC/LONG.PROC", organisation: "proc" },
      { name: "$Y$SRC/CODE", organisation: "object" },
    ]);
  });

  it.each([{}, { factor: 7, adjustment: 40 }, { factor: 0, flags: 0 }])(
    "gives sources and procs as text, laced as %j",
    (lacing) => {
      const { bytes } = library(lacing);
      expect(textsOf(bytes, "$y$src/long")).toEqual(long);
      expect(textsOf(bytes, "$Y$SRC/M19")).toEqual(["         MVC   A,B", ""]);
      expect(textsOf(bytes, "$Y$SRC/LONG.PROC")).toEqual([" PROC"]);
      expect([...volumesOf(bytes).records("$Y$SRC/CODE")].map((each) => [...each.bytes.subarray(0, 3)])).toEqual([
        [56, 0x80, 0],
        [3, 2, 1],
      ]);
      expectSound(bytes);
    },
  );

  it("finds a module by its bare name where that is enough, and a proc by the name that calls it", () => {
    const volumes = volumesOf(library().bytes);
    expect(["m19", "$Y$SRC/CALLME"].map((name) => volumes.file(name).name)).toEqual(["$Y$SRC/M19", "$Y$SRC/LONG.PROC"]);
    expect(() => volumes.file("LONG")).toThrow("fits several files");
  });

  it("believes its block numbers over its lacing flags", () => {
    const { bytes } = library({ flags: 0 });
    expect(textsOf(bytes, "$Y$SRC/LONG")).toEqual(long);
    expect(new Set(rulesOf(bytes))).toEqual(new Set(["os3.lacing"]));
  });

  it("is dumped block by block", () => {
    expect(JSON.stringify(expectRoundTrip(library().bytes))).toContain(
      '"name":"M19","type":{"code":164,"name":"source"}',
    );
  });

  it.each([
    ["library-block", "text", 5, 2, 0],
    ["library-block", "text", 5, 5, 5],
    ["library-block", "directory", 2, 2, 0],
    ["library-directory", "directory", 1, 5 + 12, 5],
  ] as const)("locates a %s in %s block %i", (rule, partition, block, at, reported) => {
    const made = library();
    made.bytes[made[partition](block) + at] = 0xfd;
    expect(faultsOf(made.bytes)).toMatchObject([{ rule: `os3.${rule}`, offset: made[partition](block) + reported }]);
    expect(textsOf(made.bytes, "$Y$SRC/M3")).toHaveLength(2);
  });
});
