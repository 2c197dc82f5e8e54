import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { charsetNamed, charsets } from "../../codecs/index.ts";
import { decodeText } from "../../codecs/unicode.ts";
import { hasProgram } from "../support/files.ts";

const codes = (count: number) => Uint8Array.from({ length: count }, (_, code) => code);
const iconv = (from: string, input: Uint8Array) =>
  execFileSync("iconv", ["-f", from, "-t", "UTF-8"], { input, encoding: "utf8" });

describe.skipIf(process.platform !== "linux" || !hasProgram("iconv"))("against iconv", () => {
  it.each([
    ["IBM037", 256],
    ...[273, 277, 278, 280, 284, 285, 297, 500, 871, 1047].map((page): [string, number] => [`IBM${page}`, 256]),
    ...Array.from({ length: 10 }, (_, index): [string, number] => [`IBM-${1140 + index}`, 256]),
    ["ISO646-DK", 128],
    ["ISO646-SE", 128],
    ["ISO646-FI", 128],
    ["ISO646-DE", 128],
  ])("%s agrees", (name, count) => {
    expect(charsetNamed(name).decode(codes(count))).toBe(iconv(name, codes(count)));
  });

  it("Windows-1252 agrees", () => {
    const assigned = codes(256).filter((code) => code > 31 && ![0x81, 0x8d, 0x8f, 0x90, 0x9d].includes(code));
    expect(decodeText(assigned)).toBe(iconv("CP1252", assigned));
  });
});

it.each(charsets.map((charset) => [charset.name, charset] as const))(
  "%s loses no byte, in text of any length",
  (_name, charset) => {
    for (const length of [20, 256, 5000]) {
      const bytes = Uint8Array.from({ length }, (_, index) => 255 - (index % 256));
      expect(charset.encode(charset.decode(bytes))).toEqual(bytes);
    }
  },
);

it("keeps EBCDIC's two new lines apart", () => {
  expect(charsetNamed("cp037").decode([0x15, 0x25])).toBe("\u0085\n");
});

it("suggests the nearest name", () => {
  expect(() => charsetNamed("ebcidc-500")).toThrow('did you mean "ebcdic-500"?');
});
