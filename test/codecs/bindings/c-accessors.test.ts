import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { snakeCase } from "../../../codecs/bindings/target.ts";
import { bindings } from "../../../codecs/index.ts";
import { catalogue } from "../../../formats/index.ts";
import { hasProgram } from "../../support/files.ts";
import { endedByValue, testLayouts } from "../../support/kinds.ts";
import { sampleLeaves, type Leaf, type Step } from "./leaves.ts";
import { SANITIZERS, STRICT, written } from "./subjects.ts";

const layouts = [...catalogue, ...testLayouts];
const { files, leftOut } = bindings(layouts, "c");

function run(body: string[]) {
  const includes = [...files.keys()].map((name) => `#include "${name}"`);
  const main = ["#include <stdio.h>", "#include <stdlib.h>", ...includes, "int main(void) {", ...body, "return 0; }"];
  const at = written([...files, ["main.c", main.join("\n")]]);
  execFileSync("gcc", ["-std=c99", ...STRICT, ...SANITIZERS, "-o", at("main"), at("main.c")]);
  return execFileSync(at("main"), { encoding: "utf8", maxBuffer: 1 << 26 })
    .trim()
    .split("\n");
}

const nameOf = (steps: Step[]) =>
  steps
    .map((step) => (typeof step === "number" ? "item" : typeof step === "string" ? step : step.view))
    .filter(Boolean)
    .map(snakeCase)
    .join("_");

describe.skipIf(!hasProgram("gcc"))("C accessors", () => {
  it("read every sample as we do", () => {
    const [body, expected]: string[][] = [[], []];
    for (const layout of layouts.filter(({ name }) => files.get(`${snakeCase(name)}.h`)?.includes("Single fields"))) {
      const { bytes, leaves } = sampleLeaves(layout);
      const prefix = snakeCase(layout.name);
      body.push(`{ static const uint8_t bytes[] = {${bytes.join(",")}}; (void)bytes;`);
      const isOffered = ({ steps }: Leaf) => files.get(`${prefix}.h`)!.includes(`${prefix}_get_${nameOf(steps)}`);
      for (const { steps, expected: value } of leaves.filter(isOffered)) {
        const args = [
          "bytes",
          ...(Number.isNaN(layout.size) ? [bytes.length] : []),
          ...steps.filter((step) => typeof step === "number"),
        ].join(", ");
        const [get, label] = [`${prefix}_get_${nameOf(steps)}(${args}`, `${prefix} ${nameOf(steps)}`];
        const each = `for (size_t i = 0; i < ${prefix}_count_${nameOf(steps)}(${args}); i++) printf(" %d", (int)${get}, i));`;
        body.push(
          Array.isArray(value)
            ? `printf("${label}"); ${each}\nputs("");`
            : `printf("${label} %lld\\n", (long long)${get}));`,
        );
        expected.push([label, value].flat().join(" "));
      }
      body.push("}");
    }
    expect(expected.length).toBeGreaterThan(layouts.length * 10);
    expect(run(body)).toEqual(expected);
  });

  it("store a value that fits, and refuse one that does not", () => {
    const lines = run([
      "uint8_t bytes[TEST_FIXED_SIZE] = {0};",
      'printf("%d %d\\n", test_fixed_set_count(bytes, 0x1234), test_fixed_set_count(bytes, 0x10000));',
      'printf("%d %d\\n", test_fixed_set_flags_level(bytes, -8), test_fixed_set_flags_level(bytes, 8));',
      "test_fixed_set_little(bytes, 0x0102);",
      'printf("%02x%02x %02x %02x%02x\\n", bytes[6], bytes[7], bytes[8], bytes[14], bytes[15]);',
    ]);
    expect(lines).toEqual(["0 -1", "0 -1", "1234 40 0201"]);
  });

  it("stay within their bytes and their field", () => {
    const lines = run([
      "uint8_t *ten = memset(malloc(10), 0xff, 10), record[TOSS_VTOC_RECORD_SIZE] = {0};",
      'printf("%d\\n", (int)toss_index_descriptor_get_items_item_length(ten, 10, 200));',
      'printf("%d\\n", (int)toss_data_record_count_data(ten, 0));',
      'printf("%d ", toss_vtoc_record_set_name(record, 8, 0x41));',
      'printf("%d\\n", record[8]);',
      "free(ten);",
    ]);
    expect(lines).toEqual(["0", "0", "-1 0"]);
  });
});

it("lists a layout that C cannot express, with the reason", () => {
  expect(leftOut).toContainEqual({ structure: endedByValue.name, reason: "the end of items is found by code" });
});
