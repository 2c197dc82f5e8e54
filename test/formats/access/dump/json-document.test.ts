import { expect, it } from "vitest";
import { JsonDocument } from "../../../../formats/dump/json-document.ts";
import { memorySource } from "../../../../formats/media/index.ts";

const items = Array.from({ length: 30_000 }, (_, index) => ({ index, text: `æ "],[ \\${"x".repeat(index % 40)}` }));
const lines = ["{", '"first": [', items.map((item) => JSON.stringify(item)).join(",\n"), "],", '"last": [1]', "}"].join(
  "\n",
);

function read(bytes: Uint8Array) {
  const { first, last } = new JsonDocument(memorySource(bytes), "in.json").value as Record<string, Iterable<unknown>>;
  return { isStreamed: !Array.isArray(first), first: [...first], last };
}

it.each([
  ["UTF-8", Buffer.from(lines)],
  ["a mark and CRLF", Buffer.from(`\ufeff${lines.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${lines}`, "utf16le")],
  ["big-endian UTF-16 with no mark", Buffer.from(lines, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(lines, "latin1")],
])("streams a long array in %s", (_form, bytes) => {
  expect(JSON.stringify(read(bytes))).toBe(JSON.stringify({ isStreamed: true, first: items, last: [1] }));
});

it.each([
  ["a lost colon", '{"index":25000', '{"index" 25000', "line 25003, column 10"],
  ["a lost quote", '{"index":25000', '{"index:25000', "line 25003, column 16"],
  ["a lost brace", '{"index":25000', '"index":25000', "line 25003, column 8"],
  ["a fault after the array", '"last": [1]', '"last": [1,]', "line 30004, column 12"],
])("locates %s", (_fault, right, wrong, place) => {
  expect(() => read(Buffer.from(lines.replace(right, wrong)))).toThrow(place);
});

it("says where a cut file ends", () => {
  expect(() => read(Buffer.from(lines.slice(0, lines.indexOf('{"index":20000'))))).toThrow(
    "line 20003, column 1: expected a value, but the text ends",
  );
});
