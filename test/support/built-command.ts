import type { main } from "../../cli/main.ts";
import { printable } from "../../codecs/json.ts";

/** Runs a build's `main` in this process, as if from a folder. `output` is both streams, as a terminal shows them. */
export async function runFrom(folder: string, builtMain: typeof main, args: string[]) {
  const parts: { stream: number; bytes: Buffer }[] = [];
  const textOf = (...streams: number[]) =>
    Buffer.concat(parts.flatMap(({ stream, bytes }) => (streams.includes(stream) ? [bytes] : []))).toString();
  const before = process.cwd();
  process.chdir(folder);
  try {
    const code = await builtMain(args, {
      isInteractive: false,
      isClosed: false,
      write: (data) => void parts.push({ stream: 1, bytes: Buffer.from(data) }),
      say: (message) => void parts.push({ stream: 2, bytes: Buffer.from(`${printable(message)}\n`) }),
      readInput: () => new Uint8Array(0),
      progress: () => ({ update: () => undefined, stop: () => undefined }),
    });
    return { code, stdout: textOf(1), stderr: textOf(2), output: textOf(1, 2) };
  } finally {
    process.chdir(before);
  }
}
