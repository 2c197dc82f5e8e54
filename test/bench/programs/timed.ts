import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { resolve } from "node:path";

/** Loads a peer from the benchmark's own package. */
export const peer = createRequire(resolve("test/bench/package.json"));

export function digestOf(parts: Iterable<Uint8Array | string>): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** Times `work`, and prints that with the answer, which is not timed. */
export function timed<Result>(work: () => Result, answerOf: (result: Result) => string): void {
  // What setting up left behind is not the contender's garbage.
  gc?.();
  const start = performance.now();
  const result = work();
  const seconds = (performance.now() - start) / 1000;
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ seconds, megabytes, answer: answerOf(result) }));
}
