import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { openImage, validate } from "../../../formats/index.ts";

it("warns of a tape whose files are zeroed into tape marks", () => {
  // The volume label with its framing takes 88 bytes, and each four zeroes are a SIMH tape mark.
  const bytes = new Uint8Array(88 + 4 * 20);
  bytes.set(readFileSync("samples/ansi-labels.tap").subarray(0, 88));
  expect(validate(openImage(bytes))).toMatchObject([
    { rule: "labelled-tape.run-of-marks", message: expect.stringContaining("20 tape marks") },
  ]);
});
