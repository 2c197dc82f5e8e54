import { main } from "../../cli/main.ts";
import { concatBytes } from "../../codecs/bytes.ts";
import { printable } from "../../codecs/json.ts";

const bytesOf = (data: string | Uint8Array) =>
  typeof data === "string" ? new TextEncoder().encode(data) : data.slice();

/** Runs a command in this process, with something on stdin or a terminal for stdout. */
export async function platterWith({ input = "" as string | Uint8Array, isInteractive = false }, ...args: string[]) {
  const [written, said] = [new Array<Uint8Array>(), new Array<string>()];
  const code = await main(args, {
    isInteractive,
    isClosed: false,
    write: (data) => void written.push(Uint8Array.from(bytesOf(data))),
    say: (message) => void said.push(`${printable(message)}\n`),
    readInput: () => bytesOf(input),
    progress: () => ({ update: () => undefined, stop: () => undefined }),
  });
  const bytes = concatBytes(written);
  const stdout = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return { code, bytes, stdout, stderr: said.join(""), json: () => JSON.parse(stdout) };
}

/** Runs a command in this process. A fault in our own code is thrown, not turned into a message. */
export const platter = (...args: string[]) => platterWith({}, ...args);
