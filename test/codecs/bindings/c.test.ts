import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { hostValues } from "../../../codecs/bindings/c/charsets.ts";
import { numberedOptions, optionNumber } from "../../../codecs/bindings/target.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, namedCharsets } from "../../../codecs/charsets.ts";
import type { Vector } from "../../../codecs/bindings/vectors.ts";
import { bindings, fromHex, toHex } from "../../../codecs/index.ts";
import { structureNamed } from "../../../formats/index.ts";
import { hasProgram } from "../../support/files.ts";
import { driverSource } from "./c-driver.ts";
import { storedFields } from "./stored.ts";
import { SANITIZERS, STRICT, subjects, vectorsFor, written } from "./subjects.ts";

const { files, leftOut, partlyRaw } = bindings(subjects, "c");
const headers = [...files].slice(-subjects.length);

/** C does not touch the half byte after an odd number of words. */
function bytesOf({ bytes, size, value }: Extract<Vector, { size: number }>) {
  const padding = fromHex(String(value.$padding ?? ""));
  return [...fromHex(bytes).subarray(0, size)].map((byte, at) => byte & ~padding[at]);
}

const hostTables = new Map<Charset, number[]>();
const hostValuesOf = (set: Charset) => hostTables.get(set) ?? hostTables.set(set, hostValues(set)).get(set)!;

it("leaves nothing out", () => expect([leftOut, partlyRaw]).toEqual([[], []]));

it("needs no name of 64 characters or more", () => {
  const code = [...files.values()].join().replace(/#ifndef PLATTER_NO_LONG_NAMES[^]*?#endif|\/\*.*?\*\//g, "");
  expect(code.match(/\w{64,}/g)).toBeNull();
});

describe.skipIf(!hasProgram("gcc") || !hasProgram("g++"))("the C headers", () => {
  it.each([
    ["gcc", "-std=c99"],
    ["gcc", "-std=gnu17"],
    ["g++", "-std=c++11"],
    ["g++", "-std=c++20"],
  ])("give %s %s no warning", (compiler, standard) => {
    const at = written([...files, ["all.c", [...files.keys()].map((name) => `#include "${name}"\n`).join("")]]);
    expect(spawnSync(compiler, [standard, ...STRICT, "-c", "all.c"], { cwd: at(), encoding: "utf8" }).stderr).toBe("");
  });

  it("give each vector's fields or refuse it, and write the same bytes back, under the sanitizers", () => {
    const at = written([...files, ["driver.cpp", driverSource(subjects, headers)]]);
    execFileSync("g++", ["-std=c++17", "-w", ...SANITIZERS, "-o", "driver", "driver.cpp"], { cwd: at() });
    const cases = subjects.flatMap((layout, run) =>
      vectorsFor(layout)
        .filter(({ options }) => (options.packing ?? "packed72") === "packed72")
        .map((vector) => {
          const { bytes, options } = vector;
          const charset = options.charset === undefined ? undefined : charsetNamed(String(options.charset));
          const given = numberedOptions(layout.asDeclared).map(
            (option) => optionNumber(option, options[option.name] ?? null) ?? option.most,
          );
          const line = [run, namedCharsets.indexOf(charset!) + 1, given.length, ...given, bytes.length / 2, bytes].join(
            " ",
          );
          return { layout, vector, line, charset: charset ?? layout.charset };
        }),
    );
    const input = cases.map(({ line }) => line).join("\n");
    const { stdout, stderr, status } = spawnSync(at("driver"), { input, encoding: "utf8", maxBuffer: 1 << 28 });
    expect([stderr, status]).toEqual(["", 0]);
    const answers = stdout.replace(/,(?=[\]}\n])/g, "").split("\n");
    for (const [index, { layout, vector, charset }] of cases.entries()) {
      const manner = {
        language: "c",
        charset,
        options: vector.options,
        character: (set, code) => hostValuesOf(set)[code],
      } satisfies Parameters<typeof storedFields>[2];
      const expected =
        "refusal" in vector
          ? null
          : { value: storedFields(layout.asDeclared.fields, vector.value, manner), error: 0, written: bytesOf(vector) };
      expect
        .soft(JSON.parse(answers[index]), `${layout.name} ${JSON.stringify(vector).slice(0, 500)}`)
        .toEqual(expected);
    }
  });

  it("build a RIB and a CDIB, and walk an E index block, in the example", () => {
    const at = written(files);
    execFileSync("gcc", [
      "-std=c99",
      ...STRICT,
      ...SANITIZERS,
      "-I",
      at(),
      "-o",
      at("example"),
      "samples/bindings/control_blocks.c",
    ]);
    const eIndexBlock = structureNamed("toss.e-index-block");
    const input = eIndexBlock.encode(eIndexBlock.declaration.sample, { keyLength: 3 });
    expect(execFileSync(at("example"), { input, encoding: "utf8" }).trim().split("\n")).toEqual([
      "RIB fe0004020100190100ff00",
      `CDIB ${toHex(structureNamed("os3.cdib").encode({ function: "OPEN", filename: "PAYROLL" }))}`,
      ...["323037 -> 10", "323239 -> 9", "ffffff -> 0"],
    ]);
  });
});
