import { expect, it } from "vitest";
import { openImage } from "../../../formats/index.ts";
import { disketteFile } from "./builders.ts";
import { rulesBroken } from "./support.ts";

const padded = (text: string) => text.padEnd(128, "\0");

it.each<[string, Uint8Array, string[]]>([
  ["a sound data set", disketteFile({}, { 26: padded("FOUR") }), []],
  ["text after the block length", disketteFile({}, { 26: padded("FOUR MORE") }), ["text-past-length"]],
  ["sectors after the end of data", disketteFile({}, { 26: "FOUR", 27: "FIVE" }), ["data-past-end"]],
  ["a zeroed label", disketteFile({}, { 26: "FOUR", 7: padded("") }), ["zeroed-label"]],
  [
    "an end inside a record",
    disketteFile({ 23: "00120", 40: "F", 54: "0040", 58: "00010", 63: "B" }, { 26: "FOUR" }),
    ["part-of-block"],
  ],
])("a diskette with %s", (_, bytes, rules) => {
  expect(rulesBroken(openImage(bytes))).toEqual(rules);
});
