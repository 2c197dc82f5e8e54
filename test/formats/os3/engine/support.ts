import { expect } from "vitest";
import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { createVolume, Draft, imageBytes, openImage, type ReadOptions } from "../../../../formats/index.ts";
import { itemsOf, TAPE_MARK, type Tape } from "../../../../formats/media/index.ts";
import { Engine, orThrow } from "../../../../formats/os3/index.ts";
import type {
  Assignment,
  EngineOptions,
  LogicalFile,
  OpenOptions,
  Outcome,
  Rib,
} from "../../../../formats/os3/index.ts";

export const DATE = "1980-04-09";

/** A tape with a volume label and no files. */
export function prepped(name = "TAPE01", options: ReadOptions = {}, container = "simh") {
  const { image } = createVolume({ system: "os3", device: "tape", name }, options);
  return new Draft(openImage(imageBytes(image, container), name, { container }));
}

/** A tape of EBCDIC blocks, with "*" for a tape mark. */
export function tapeOf(items: readonly (string | Uint8Array)[], badBlocks: readonly number[] = []) {
  const blocks = items.map((item) =>
    item === "*" ? TAPE_MARK : typeof item === "string" ? ebcdic037.encode(item) : item,
  );
  const bytes = imageBytes({ kind: "tape", items: blocks, badBlocks: new Set(badBlocks) });
  return new Draft(openImage(bytes, "reel", { container: "simh" }));
}

export const rawItems = (draft: Draft) =>
  Array.from(itemsOf(draft.medium as Tape), (item) => (item === TAPE_MARK ? "*" : item.slice()));

/** The reverse of `tapeOf`, with each standard label cut to its name. */
export const itemsOn = (draft: Draft) =>
  rawItems(draft).map((item) =>
    typeof item === "string" ? item : ebcdic037.decode(item).replace(/^([A-Z]{3}\d).{76}$/, "$1"),
  );

export const fileOn = (assignment: Assignment, options: EngineOptions = {}) =>
  new Engine({ date: DATE, ...options }).job().assign("FILE", assignment);

export function opened(assignment: Assignment, rib?: Rib, options?: OpenOptions & EngineOptions) {
  const file = fileOn(assignment, options);
  orThrow(file.open(rib, options));
  return file;
}

export function fill(file: LogicalFile, records: readonly string[]) {
  for (const record of records) orThrow(file.output(record));
  return file;
}

export const write = (file: LogicalFile, records: readonly string[]) => void orThrow(fill(file, records).close());
export const rest = (file: LogicalFile) => Array.from(file.records(), (record) => file.textOf(record).trimEnd());

/** An outcome's record as text, or else its condition. */
export const got = ({ ok, record, condition }: Outcome) =>
  ok && record ? ebcdic037.decode(record).trimEnd() : condition;

/** Every outcome up to the end of the file. */
export function everything(file: LogicalFile) {
  const seen: string[] = [];
  for (let next; (next = got(file.input())) !== "end of file"; seen.push(next)) expect(seen.length).toBeLessThan(50);
  return seen;
}
