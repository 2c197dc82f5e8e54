import { readFileSync, writeFileSync } from "node:fs";
import { imageBytes, openImage } from "../../../formats/index.ts";
import { itemsOf, TAPE_MARK, type TapeItem } from "../../../formats/media/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

export const LAYOUT = "samples/accounts.layout.json";

/** A folder with `put` to fill it, and an empty TOSS diskette in it. */
export async function desk() {
  const at = scratch();
  const put = (name: string, content: string | Uint8Array) => (writeFileSync(at(name), content), at(name));
  const volume = at("work.img");
  await platter("create", "--system", "toss", "--device", "PTS6791", "--name", "WORK", "-o", volume);
  const add = (name: string, content: string | Uint8Array, ...flags: string[]) =>
    platter("import", volume, "--file", "NEW", "--from", put(name, content), ...flags);
  const rows = async (...flags: string[]) => {
    const { stdout } = await platter("extract", volume, "--file", "NEW", "--format", "jsonl", ...flags);
    return stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
  };
  return { at, put, volume, add, rows };
}

export function tapeItems(sample: string) {
  const tape = openImage(readFileSync(`samples/${sample}`));
  if (tape.kind !== "tape") throw new Error(`${sample} is no tape`);
  return Array.from(itemsOf(tape), (item): TapeItem => (item === TAPE_MARK ? item : item.slice()));
}

export const simhTape = (items: TapeItem[], badBlocks?: Set<number>) => imageBytes({ kind: "tape", items, badBlocks });

/** The first data block of a labelled tape, which comes just after the first tape mark. */
export const firstData = (items: TapeItem[]) => items.indexOf(TAPE_MARK) + 1;
