import { mkdirSync, statSync } from "node:fs";
import { UsageError } from "../codecs/errors.ts";
import { prettyJson, printable } from "../codecs/json.ts";
import { explaining } from "../formats/media/host/faults.ts";
import { writeNewFiles, type NewFile } from "../formats/media/host/new-files.ts";
import { formatByEnding, type DataFormat } from "../formats/records/formats.ts";
import { contentOf, endingWarning, type Content } from "./endings.ts";
import { isInput } from "./open-files.ts";
import { uninterrupted } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

export const forceFlag = { type: "boolean", describe: "Replace an output that exists" } as const;

export const acceptLossFlag = {
  type: "boolean",
  describe: "Go on, though records that an index, a chain or a count vouches for are gone",
} as const;

export const jsonFlag = { type: "boolean", describe: "Print JSON" } as const;

/** For a command whose data goes to stdout unless `-o` is given. */
export const outputFlags = {
  output: { type: "string", alias: "o", describe: "Write to this file, not to stdout" },
  force: forceFlag,
} as const;

export interface Destination {
  readonly output: string | undefined;
  readonly force: boolean;
}

export function isStdout({ output }: Pick<Destination, "output">): boolean {
  return output === undefined || output === "-";
}

/** Writes files, all or none. Not even `--force` lets an output replace one of the command's inputs. */
export function writeFiles(files: readonly NewFile[], force: boolean): void {
  const input = files.find(({ path }) => isInput(path));
  if (input !== undefined)
    throw new UsageError(`${input.path} is an input, and inputs are never replaced; name another output`);
  writeNewFiles(files, { force, operations: uninterrupted });
}

export function makeFolder(path: string): void {
  if (path === "-") throw new UsageError("several outputs need a folder, so -o cannot be stdout");
  explaining(`cannot make the folder ${path}`, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new UsageError(`${path} is a file; -o must name a folder here`);
    mkdirSync(path, { recursive: true });
  });
}

type Piece = string | Uint8Array;

/** To stdout, until its reader goes, or to the `-o` file. `warningFor` judges a file that has been written. */
function send(
  pieces: Iterable<Piece>,
  { output, force }: Destination,
  terminal: Terminal,
  warningFor: (path: string, start: Content) => string | undefined,
): void {
  let start: Content | undefined;
  function* chunks(): Generator<Uint8Array> {
    for (const piece of pieces) {
      start ??= contentOf(piece);
      yield typeof piece === "string" ? Buffer.from(piece) : piece;
    }
  }
  if (output !== undefined && output !== "-") {
    writeFiles([{ path: output, chunks: chunks() }], force);
    const warning = warningFor(output, start ?? "text");
    if (warning !== undefined) terminal.say(`warning: ${warning}`);
    return;
  }
  for (const piece of pieces) {
    terminal.write(piece);
    if (terminal.isClosed) break;
  }
}

function refuseTerminal(to: Destination, terminal: Terminal): void {
  if (isStdout(to) && terminal.isInteractive) throw new UsageError("this output is binary; give -o FILE, or a pipe");
}

/** Sends text, or bytes that are safe to show, to stdout or to the `-o` file. It warns of an ending that misleads. */
export function writeOutput(pieces: Iterable<Piece>, to: Destination, terminal: Terminal): void {
  send(pieces, to, terminal, (path, content) => endingWarning(path, content, false));
}

/** Like `writeOutput` for any bytes, which a terminal must not get. */
export function writeBinary(chunks: Iterable<Uint8Array>, to: Destination, terminal: Terminal): void {
  refuseTerminal(to, terminal);
  send(chunks, to, terminal, (path) => endingWarning(path, "binary", false));
}

/** Like `writeOutput` for records. `isChosen`: the user named the format, and so meant it, whichever the ending names. */
export function writeRecordOutput(
  chunks: Iterable<Uint8Array>,
  { format, isChosen }: { readonly format: DataFormat; readonly isChosen: boolean },
  to: Destination,
  terminal: Terminal,
): void {
  if (format === "raw" || format === "rdw") refuseTerminal(to, terminal);
  send(chunks, to, terminal, (path) =>
    isChosen && formatByEnding(path) !== undefined ? undefined : endingWarning(path, format, true),
  );
}

export function printJson(value: unknown, terminal: Terminal): void {
  terminal.write(`${prettyJson(value)}\n`);
}

/** Lines that may hold an image's text, made safe for a terminal. */
export function linesText(lines: Iterable<string>): string {
  return Array.from(lines, (line) => `${printable(line)}\n`).join("");
}

/** A report goes to stdout, unless an image is going there. */
export function printReport(text: string, isImagePiped: boolean, terminal: Terminal): void {
  if (!isImagePiped) terminal.write(text);
  else for (const line of text.trimEnd().split("\n")) terminal.say(line);
}
