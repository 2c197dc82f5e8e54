import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { toHex } from "../../codecs/index.ts";
import { catalogue } from "../../formats/index.ts";
import { platter, platterWith } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

function files(contents: Record<string, unknown>) {
  const at = scratch();
  for (const [name, value] of Object.entries(contents))
    writeFileSync(at(name), value instanceof Uint8Array ? value : JSON.stringify(value));
  return at;
}

const mine = {
  version: 1,
  name: "My.Card",
  title: "A card \u001b[2J */ of mine",
  options: { nameLength: { meaning: "Letters in the name", minimum: 1, maximum: 9 } },
  fields: [
    { name: "CUST-NO", type: "uint", bits: 16, meaning: "*\\\n/ #error" },
    {
      name: "name",
      type: "area",
      size: 4,
      needs: ["nameLength"],
      fields: [{ name: "text", type: "text", length: { option: "nameLength" } }],
    },
  ],
};
const CARD = Uint8Array.of(1, 2, 65, 66, 0, 0);

it("decodes and encodes a user's structure, with a flag for its option", async () => {
  const at = files({ "mine.json": mine, "card.bin": CARD });
  const own = ["--structures", at("mine.json")];
  expect((await platter("decode", at("card.bin"), "--as", "my.card", ...own)).json().name.note).toBe(
    "--name-length would explain these bytes",
  );
  const decoded = await platter("decode", at("card.bin"), "--name-length", "2", "--as", "my.card", ...own);
  expect(decoded.json()).toMatchObject({ $structure: "My.Card", "CUST-NO": 258, name: { text: "AB" } });
  expect(
    (await platterWith({ input: decoded.stdout }, "encode", "-", "-o", "-", `--structures=${at("mine.json")}`)).bytes,
  ).toEqual(CARD);
  const stray = await platter("decode", at("card.bin"), "--name-length", "2", "--as", "os3.rcb", ...own);
  expect(stray).toMatchObject({ code: 2, stderr: expect.stringContaining("--name-length does not apply to os3.rcb") });
});

it("lists it, shows it and binds it, with its texts as text", async () => {
  const at = files({ "mine.json": [mine] });
  const own = ["--structures", at("mine.json")];
  expect((await platter("structures", "--json", ...own)).json().structures).toHaveLength(catalogue.length + 1);
  expect((await platter("structures", "my.card", ...own)).stdout).toContain("A card \\u001b[2J");
  expect(await platter("bindings", "--language", "c", "-o", at("c"), ...own)).toMatchObject({ code: 0 });
  const header = readFileSync(at("c/my_card.h"), "utf8");
  expect(header).toContain("my_card_get_cust_no");
  expect(header.replace(/\\\n/g, "").replace(/\/\*.*?\*\//gs, "")).not.toMatch(/#error|of mine/);
});

it("reads by a changed copy, and does not let ours encode what that read", async () => {
  const declaration = (await platter("structures", "toss.fsat-entry", "--declaration")).json();
  const at = files({
    "same.json": declaration,
    "guess.json": { ...declaration, fields: declaration.fields.toReversed() },
    "entry.bin": Uint8Array.of(0, 0, 0, 1, 0, 0, 0, 2),
  });
  const decode = (...more: string[]) => platter("decode", at("entry.bin"), "--as", "toss.fsat-entry", ...more);
  expect((await decode("--structures", at("same.json"))).stdout).toBe((await decode()).stdout);
  const guessed = await decode("--structures", at("guess.json"));
  expect(guessed.json()).toMatchObject({ $declaration: "changed", base: 1, length: 2 });
  const encode = (...more: string[]) => platterWith({ input: guessed.stdout }, "encode", "-", "-o", "-", ...more);
  expect(await encode()).toMatchObject({ code: 2, stderr: expect.stringContaining("give that with --structures") });
  expect(toHex((await encode("--structures", at("guess.json"))).bytes)).toBe("0000000100000002");
});

it("loads all that it prints, from a pipe too", async () => {
  const { stdout: input } = await platter("structures", "--declaration");
  const args = ["decode", "samples/structures/os3.rib.bin", "--as", "os3.rib"];
  expect((await platterWith({ input }, ...args, "--structures", "-")).stdout).toBe((await platter(...args)).stdout);
});

it.each([
  [{ ...mine, fields: [{ name: "a", type: "uint" }] }, 1, "mine.json: $.fields[0]: must have required property 'bits'"],
  [{ ...mine, fields: [], options: { offset: {} } }, 2, 'cannot have the option "offset"'],
])("refuses a bad declaration (%#)", async (declaration, code, message) => {
  const at = files({ "mine.json": declaration, "card.bin": CARD });
  const result = await platter("decode", at("card.bin"), "--as", "my.card", "--structures", at("mine.json"));
  expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(message) });
});

it("says that a whole dump does not use them", async () => {
  const { stderr } = await platter(
    "decode",
    "samples/bank.img",
    "--structures",
    files({ "mine.json": mine })("mine.json"),
  );
  expect(stderr).toContain("--structures is not used");
});

it("does the same where code generation is forbidden", async () => {
  const at = files({
    "mine.json": mine,
    "card.bin": CARD,
    "bad.json": { ...mine, fields: [{ name: "a", type: "uint", bits: 64 }] },
  });
  const strict = (...args: string[]) =>
    spawnSync(process.execPath, ["--disallow-code-generation-from-strings", "dist/bin/platter.js", ...args], {
      maxBuffer: 1 << 26,
    });
  for (const args of [
    ["decode", "samples/bank.img"],
    ["encode", "samples/bank.json", "-o", "-"],
    ["validate", "samples/os3-pack.img", "samples/dmf.img", "samples/stock.gcos", "samples/p800-disc.tap"],
    ["decode", at("card.bin"), "--as", "my.card", "--structures", at("mine.json")],
  ]) {
    const [{ status, stdout, stderr }, usual] = [strict(...args), await platter(...args)];
    expect([status, String(stderr), stdout.equals(usual.bytes)]).toEqual([0, usual.stderr, true]);
  }
  expect(String(strict("structures", "--structures", at("bad.json")).stderr)).toContain("bad.json: $.fields[0].bits: ");
});
