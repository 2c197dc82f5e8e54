import { fstatSync, readSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Tty from "node:tty";
import type * as CliProgress from "cli-progress";
import { printable } from "../codecs/json.ts";
import { codeOf, explained, explaining, unless } from "../formats/media/host/faults.ts";
import { readStream } from "../formats/media/host/read.ts";
import type { ByteSource } from "../formats/media/source.ts";
import { keptOpen } from "./open-files.ts";
import type { Progress, Terminal } from "./terminal.ts";

// Loaded on demand: most runs need neither, and both slow the start.
const load = createRequire(import.meta.url);
const isTerminal = (descriptor: number): boolean =>
  fstatSync(descriptor).isCharacterDevice() && (load("node:tty") as typeof Tty).isatty(descriptor);

/** A pipe may have no end. The dump of the largest image is shorter. */
const LONGEST_INPUT = 2 ** 34;
const SLOW_MS = 400;
const REDRAW_MS = 100;

/** Repeats a call on a descriptor that another program left non-blocking, until it is ready. */
function whenReady(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Synchronous, so that a slow reader holds the work back instead of filling memory. False if the reader has gone. */
function writeAll(descriptor: number, data: string | Uint8Array): boolean {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  try {
    for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
    return true;
  } catch (error) {
    if (codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET") return false;
    throw explained(error, "cannot write the output");
  }
}

function readInput(): ByteSource {
  const next = (buffer: Uint8Array): number => unless(["EOF"], () => whenReady(() => readSync(0, buffer))) ?? 0;
  const tooLong = `cannot read the input: it has more than ${LONGEST_INPUT} bytes; put it in a file`;
  return keptOpen(
    0,
    explaining("cannot read the input", () => readStream(next, LONGEST_INPUT, tooLong)),
  );
}

function progressBar(label: string, total: number): Progress {
  let bar: CliProgress.SingleBar | undefined;
  let due = Date.now() + SLOW_MS;
  return {
    update(done) {
      if (Date.now() < due) return;
      // Asked only now, since a quick run need not load the module that knows.
      due = bar !== undefined || isTerminal(2) ? Date.now() + REDRAW_MS : Infinity;
      if (due === Infinity) return;
      if (bar === undefined) {
        const { SingleBar } = load("cli-progress") as typeof CliProgress;
        // Line wrapping stays on, so that an interrupted run leaves the terminal as it was.
        bar = new SingleBar({
          format: `${printable(label)} [{bar}] {percentage}%`,
          clearOnComplete: true,
          linewrap: true,
          barsize: 30,
        });
        bar.start(total, done);
      }
      bar.update(Math.min(done, total));
    },
    stop: () => bar?.stop(),
  };
}

export function processTerminal(): Terminal {
  let current: Progress | undefined;
  let isClosed = false;
  return {
    get isInteractive() {
      return isTerminal(1);
    },
    get isClosed() {
      return isClosed;
    },
    write(data) {
      isClosed ||= !writeAll(1, data);
    },
    say(message) {
      current?.stop();
      writeAll(2, `${printable(message)}\n`);
    },
    readInput,
    progress: (label, total) => (current = progressBar(label, total)),
  };
}
