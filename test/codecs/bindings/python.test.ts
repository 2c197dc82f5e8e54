import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { bindings, toHex } from "../../../codecs/index.ts";
import { hasProgram } from "../../support/files.ts";
import { endedByValue } from "../../support/kinds.ts";
import { mutated } from "../../support/mutations.ts";
import { outcomeOf } from "../../support/outcomes.ts";
import { named, random, subjects, vectorsFor, written } from "./subjects.ts";

const PYTHON = process.env.PLATTER_PYTHON ?? "python3";
const EXAMPLE = "samples/bindings/list_toss_volume.py";
const { files, leftOut, partlyRaw } = bindings(subjects, "python");
const REFUSED = { refusal: expect.any(String) };

function python(args: string[], input = "") {
  const env = { ...process.env, PYTHONPATH: written(files)(), PYTHONUTF8: "1" };
  const { stdout, stderr } = spawnSync(PYTHON, ["-W", "error", ...args], {
    input,
    env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  expect(stderr).toBe("");
  return stdout.trim().split("\n");
}

function expectAnswers(cases: { request: object; expected: object }[]) {
  const answers = python(
    ["test/codecs/bindings/answer.py"],
    cases.map(({ request }) => JSON.stringify(request)).join("\n"),
  );
  expect(answers).toHaveLength(cases.length);
  for (const [at, { request, expected }] of cases.entries())
    expect.soft(JSON.parse(answers[at]), JSON.stringify(request).slice(0, 600)).toEqual(expected);
}

function writing(write: () => Uint8Array) {
  const { result } = outcomeOf(write);
  return result === undefined ? REFUSED : { written: toHex(result) };
}

it("leaves out only what is a user's code", () => {
  expect([leftOut, partlyRaw]).toEqual([[], []]);
  expect(bindings([endedByValue], "python").leftOut).toEqual([
    { structure: endedByValue.name, reason: expect.stringContaining("items") },
  ]);
});

describe.skipIf(!hasProgram(PYTHON))("the Python package", () => {
  it("gives each vector's value or a refusal, and writes the same bytes back", () => {
    expectAnswers(
      subjects.flatMap((layout) =>
        vectorsFor(layout).map(({ bytes, options, ...answer }) => {
          const request = { name: layout.name, bytes, options };
          if ("refusal" in answer) return { request, expected: REFUSED };
          const again = bytes.slice(0, answer.size * 2);
          return {
            request,
            expected: { value: answer.value, size: answer.size, written: again, writtenByClass: again },
          };
        }),
      ),
    );
  });

  it("takes and refuses the values that the library does", () => {
    expectAnswers(
      subjects.flatMap((layout) => {
        const { name, asDeclared } = layout;
        const starts = vectorsFor(layout).flatMap((vector) => ("value" in vector ? [vector] : []));
        return Array.from({ length: starts.length === 0 ? 0 : 40 }, () => {
          const { value: start, options } = random.pick(starts);
          const value = JSON.parse(JSON.stringify(mutated(start, random)));
          return { request: { name, value, options }, expected: writing(() => asDeclared.encode(value, options)) };
        });
      }),
    );
  });

  it("makes a new object of the defaults", () => {
    expectAnswers(
      named.map(({ name, asDeclared, declaration: { sampleOptions: options = {} } }) => ({
        request: { name, options },
        expected: writing(() => asDeclared.encode({}, options)),
      })),
    );
  });

  it("names the field and the offset of a fault", () => {
    const refusal = (request: object, text: RegExp) => ({
      request: { options: {}, ...request },
      expected: { refusal: expect.stringMatching(text) },
    });
    expectAnswers([
      refusal({ name: "toss.vtoc-record", bytes: "20".repeat(7) }, /^toss.vtoc-record: \$\.name at offset 0: /),
      refusal(
        { name: "toss.vtoc-record", value: { recordLength: 70_000 } },
        /\$\.recordLength at offset 24: 70000 is not/,
      ),
      refusal({ name: "toss.vtoc-recrod", bytes: "" }, /did you mean "toss.vtoc-record"/),
    ]);
  });

  it("lists a TOSS volume in the example", () => {
    const lines = python([EXAMPLE, "samples/bank.img"]);
    expect(lines.slice(0, 2)).toEqual(["Volume BANK83", "ACCOUNTS   12 sectors from   12, made 1983-06-15"]);
    expect(lines).toHaveLength(10);
  });
});

it.skipIf(!hasProgram("mypy"))("the Python package and its example pass mypy --strict", () => {
  const sources = [EXAMPLE, "test/codecs/bindings/answer.py"].map(
    (path, at) => [`user${at}.py`, readFileSync(path, "utf8")] as const,
  );
  const at = written([...files, ...sources]);
  const { stdout } = spawnSync("mypy", ["--strict", "--cache-dir=/dev/null", "."], { cwd: at(), encoding: "utf8" });
  expect(stdout).toMatch(/^Success: no issues/);
});
