import fc from "fast-check";
import { expect, it } from "vitest";
import { parseJson } from "../../codecs/json-syntax.ts";
import { jsonText, prettyJson, printable } from "../../codecs/json.ts";

it.each([
  ['{\r\n  "a": 1,\r\n}', 'line 3, column 1: expected a key in double quotes, but found "}"'],
  ['{"a": 1 "b": 2}', 'line 1, column 9: expected "," or "}"'],
  ["[1, 0x10]", "line 1, column 6"],
  ['{"a": "b\n"}', "line 1, column 9: expected a closing quote"],
  ['["\\x"]', "line 1, column 3: this is no JSON escape"],
  ["{'a': 1}", "line 1, column 2"],
  ["{} {}", "line 1, column 4: expected nothing more"],
  ["", "line 1, column 1: expected a value, but the text ends"],
  ["[".repeat(100_000), "column 100001"],
])("locates the fault in text %#", (text, message) => {
  expect(() => parseJson(text, "in.json")).toThrow(message);
});

it("prints JSON that parses to the same value", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => JSON.stringify(JSON.parse(prettyJson(value))) === JSON.stringify(value)),
  );
});

it("lets no character act on a terminal", () => {
  expect(printable("a\u001b[2J\u009b\u202e")).toBe("a\\u001b[2J\\u009b\\u202e");
  expect(jsonText("\u009b\uf780")).toBe('"\\u009b\\uf780"');
});
