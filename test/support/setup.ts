import fc from "fast-check";
import { expect } from "vitest";

fc.configureGlobal({ seed: Number(process.env.PLATTER_SEED ?? 1983) });
process.env.PLATTER_DEBUG = "1";
// No test uses the network, and reading these certificates can treble the time that each Node process takes to start.
delete process.env.NODE_EXTRA_CA_CERTS;
// Vitest asks for 100, and the property tests make refusals by the hundred thousand.
Error.stackTraceLimit = 16;

/** Vitest takes a second to compare a megabyte. Whatever is not plainly the same is still left to it. */
function sameBytes(left: unknown, right: unknown) {
  const areAlike = left instanceof Uint8Array && right instanceof Uint8Array && left.constructor === right.constructor;
  return areAlike && Buffer.compare(left, right) === 0 ? true : undefined;
}

// This file runs again for each test file, and a process keeps its testers.
const worker = globalThis as { comparesBytes?: true };
if (!worker.comparesBytes) expect.addEqualityTesters([sameBytes]);
worker.comparesBytes = true;
