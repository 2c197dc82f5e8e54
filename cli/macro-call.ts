// What the commands that assemble a macro call share.
import { toHex } from "../codecs/bytes.ts";
import { forceFlag, writeBinary, type Destination } from "./output.ts";
import type { Terminal } from "./terminal.ts";
import { readText } from "./text-input.ts";

export const blockFlags = {
  output: {
    type: "string",
    alias: "o",
    describe: "Write the bytes to this file, or - for stdout; without it, print hex",
  },
  force: forceFlag,
} as const;

/** A call that was not quoted arrives as several words. */
export function callIn(operands: readonly string[], terminal: Terminal): string {
  return operands.join() === "-" ? readText("-", terminal) : operands.join(" ");
}

export function writeBlock(bytes: Uint8Array, to: Destination, terminal: Terminal): void {
  if (to.output === undefined) terminal.write(`${toHex(bytes)}\n`);
  else writeBinary([bytes], to, terminal);
}
