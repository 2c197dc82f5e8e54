// The mutation campaign: npm run fuzz [-- --mutants N] [--first N] [--only PATTERN] [--jobs N] [--quick]
// A mutant that fails is saved in .cache/fuzz.
import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { mutantsOf, subjects } from "./campaign.ts";
import type { Verdict } from "./examine.ts";

const HANG_MS = 30_000;
const HEAP_MB = 512;

interface Task {
  subject: string;
  first: number;
  count: number;
  isQuick: boolean;
}

function work({ subject, first, count, isQuick }: Task) {
  const { verdictOn } = mutantsOf(subject);
  for (let number = first; number < first + count; number++)
    parentPort!.postMessage({ number, verdict: verdictOn(number, isQuick) });
}

/** Runs a task in a worker, which is how a hang or a runaway allocation can be caught. Resolves to the mutants done. */
function supervise(task: Task, report: (number: number, verdict: Verdict) => void) {
  return new Promise<number>((resolve) => {
    const worker = new Worker(new URL(import.meta.url), {
      workerData: task,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    let done = 0;
    const abandon = (cause: unknown) => {
      const number = task.first + done++;
      report(number, { fault: `${task.subject} #${number}: ${cause}` });
      void worker.terminate();
    };
    const watchdog = setTimeout(() => abandon(`no answer in ${HANG_MS / 1000} s`), HANG_MS);
    worker.on("message", ({ number, verdict }) => {
      done++;
      watchdog.refresh();
      report(number, verdict);
    });
    worker.on("error", abandon).on("exit", () => {
      clearTimeout(watchdog);
      resolve(done);
    });
  });
}

async function campaign() {
  const text = { type: "string" } as const;
  const {
    mutants = "200000",
    first = "0",
    only = "",
    quick: isQuick = false,
    jobs = availableParallelism(),
  } = parseArgs({ options: { mutants: text, first: text, only: text, jobs: text, quick: { type: "boolean" } } }).values;
  const queue = subjects.filter((subject) => new RegExp(only).test(subject));
  // A mutant's cost follows its size, so large images get fewer.
  const weightOf = (subject: string) => Math.min(1, 100_000 / mutantsOf(subject).size);
  const perWeight = Number(mutants) / queue.reduce((sum, subject) => sum + weightOf(subject), 0);
  let [passed, failed, changed] = [0, 0, 0];
  const soundKinds = new Map<string, number>();
  mkdirSync(".cache/fuzz", { recursive: true });

  async function drain() {
    for (let subject; (subject = queue.shift()) !== undefined;) {
      const [name, started] = [subject, Date.now()];
      const each = Math.ceil(perWeight * weightOf(subject));
      let faults = 0;
      const report = (number: number, { fault, soundKind, isChanged }: Verdict) => {
        if (isChanged) changed++;
        if (soundKind !== undefined) soundKinds.set(soundKind, (soundKinds.get(soundKind) ?? 0) + 1);
        if (fault === undefined) return;
        faults++;
        console.log(fault);
        writeFileSync(`.cache/fuzz/${number}-${name}`, mutantsOf(name).make(number).bytes);
      };
      for (let done = 0; done < each;)
        done += await supervise({ subject, first: Number(first) + done, count: each - done, isQuick }, report);
      [passed, failed] = [passed + each - faults, failed + faults];
      console.log(`${subject}: ${each} mutants, ${faults} faults, ${Math.round((Date.now() - started) / 1000)} s`);
    }
  }

  await Promise.all(Array.from({ length: Number(jobs) }, drain));
  const unseen = [...soundKinds.values()].reduce((sum, count) => sum + count, 0);
  console.log(`${passed} passed, ${failed} failed`);
  console.log(`${changed} changed the count, order or lengths of records; ${unseen} of them are other sound volumes:`);
  for (const [reason, count] of [...soundKinds].sort()) console.log(`${String(count).padStart(7)}  ${reason}`);
  process.exitCode = failed === 0 ? 0 : 1;
}

if (isMainThread) await campaign();
else work(workerData);
