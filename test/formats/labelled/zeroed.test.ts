import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openImage, validate } from "../../../formats/index.ts";

it("faults a header that gives fixed records no length, where the trailer does", () => {
  const bytes = new Uint8Array(readFileSync("samples/ansi-labels.tap"));
  // HDR2 is the third block, and its record length is in columns 11 to 15.
  bytes.fill(0x30, 2 * 88 + 4 + 10, 2 * 88 + 4 + 15);
  expect(validate(openImage(bytes))).toMatchObject([{ rule: "labelled-tape.labels-differ" }]);
});

it("warns of a tape whose files are zeroed into tape marks", () => {
  // The volume label with its framing takes 88 bytes, and each four zeroes are a SIMH tape mark.
  const bytes = new Uint8Array(88 + 4 * 20);
  bytes.set(readFileSync("samples/ansi-labels.tap").subarray(0, 88));
  expect(validate(openImage(bytes))).toMatchObject([
    { rule: "labelled-tape.run-of-marks", message: expect.stringContaining("20 tape marks") },
  ]);
});
