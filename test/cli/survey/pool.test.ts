import { writeFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { Pool } from "../../../cli/survey/pool.ts";
import { scratch } from "../../support/files.ts";

const WORKER = `
const { parentPort, threadId } = require("node:worker_threads");
parentPort.on("message", (job) => {
  if (job === "throw") throw new Error("it broke");
  if (job === "hang") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  parentPort.postMessage({ result: [job, threadId] });
});
parentPort.postMessage("ready");`;

function poolOf(size: number, seconds: number) {
  const script = scratch()("worker.cjs");
  writeFileSync(script, WORKER);
  const pool = new Pool({ script, workerData: undefined, size, seconds });
  onTestFinished(() => pool.close());
  return pool;
}

it("shares jobs among its threads, and keeps their order", async () => {
  const [pool, jobs] = [poolOf(2, 600), ["a", "b", "c", "d", "e"]];
  const outcomes = (await pool.each(jobs, (job) => pool.run(job))) as { result: [string, number] }[];
  expect(outcomes.map(({ result }) => result[0])).toEqual(jobs);
  expect(new Set(outcomes.map(({ result }) => result[1])).size).toBe(2);
});

it("replaces a thread that hangs or dies, and goes on", async () => {
  const pool = poolOf(1, 2);
  expect(await pool.each(["hang", "throw", "last"], (job) => pool.run(job))).toEqual([
    { isTooSlow: true },
    { failure: expect.stringContaining("it broke") },
    { result: ["last", expect.any(Number)] },
  ]);
});

it("begins nothing more after a fault of its user's", async () => {
  const begun: number[] = [];
  const work = async (item: number) => {
    if (begun.push(item) === 2) throw new Error("stop");
  };
  await expect(poolOf(1, 600).each([1, 2, 3], work)).rejects.toThrow("stop");
  expect(begun).toEqual([1, 2]);
});
