import { parseKey } from "../../../../formats/access/key-syntax.ts";
import { Draft, openImage, type Medium } from "../../../../formats/media/index.ts";
import {
  Engine,
  orThrow,
  type EngineOptions,
  type FileParameters,
  type OpenMode,
  type Outcome,
  type Read,
  type Sharability,
  type Status,
  type Task,
} from "../../../../formats/toss/engine/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { newDraft } from "../support.ts";

export const keys = (...spellings: string[]) => spellings.map((spelling) => parseKey(spelling));
export const textOf = (bytes: Uint8Array) => String.fromCharCode(...bytes);
export const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const recordOf = (outcome: Outcome<Read>) => textOf(orThrow(outcome).record).trimEnd();
export const texts = (reads: Iterable<Read>) => Array.from(reads, ({ record }) => textOf(record).trimEnd());
export const numbers = (reads: Iterable<Read>) => Array.from(reads, ({ number }) => number);
export const open = (
  task: Task,
  file: string | FileParameters | Uint8Array,
  mode?: OpenMode,
  sharability?: Sharability,
) => orThrow(task.open(file, mode, sharability)).file;

export const smallDraft = () => newDraft("MEMORY", "TEST01", { sectors: 192, vtocEntries: 24 });

/** The image as a crash would leave it at this moment. */
export const copyOf = (draft: Draft) => new Draft(openImage(draft.toBytes(), draft.medium.name));
export const fileOn = (draft: Draft, name: string) => openStore([draft]).named(name);

/** The condition register, the bits of the status word, the return status and the supplementary one. */
export function returned({ conditionRegister, statusWord, returnStatus, supplementaryStatus }: Status) {
  const bits = Array.from({ length: 16 }, (_, bit) => bit).filter((bit) => statusWord & (0x8000 >> bit));
  return [conditionRegister, bits, returnStatus, supplementaryStatus];
}

export const person = (surname: string, first: string, sex: string, number: string) =>
  surname.padEnd(12) + first.padEnd(10) + sex + number;

/** The file NAMES of M23A Figure 8-2, by relative key. */
export const PEOPLE = `
  Clayton David M 826, Shaw Patrick M 743, Wilcocks Brian M 657, Coleman Jim M 815, Anderson Ethel F 732,
  Bloch David M 882, Watkins Thora F 537, Smith Denis M 791, Lewis Peter M 229, Williams Ronald M 207,
  Berry Printha F 888, Hillary Thomas M 330, Richardson John M 772, Wathke Phyllis F 022, Hanhurst Donald M 647,
  Hartman Paul M 863, Oswald Denis M 251, Burket John M 596`
  .split(",")
  .map((line) => person(...(line.trim().split(" ") as [string, string, string, string])));

export const NAMES = { name: "NAMES", recordLength: 26, sections: [{ records: 40 }], keys: keys("23:3", "0:12,dup") };
export const PLAIN = { name: "PLAIN", recordLength: 10, blocking: 5, sections: [{ records: 15 }] };

/** Creates a file and fills it. */
export function fill(
  draft: Draft | Draft[],
  parameters: FileParameters,
  records: string[],
  options: EngineOptions = {},
) {
  const file = open(new Engine(draft, options).task(), parameters, "DOUT");
  for (const record of records) orThrow(parameters.keys ? file.writeIndexed(record) : file.writeSequential(record));
  orThrow(file.close());
}

/** A volume with NAMES, and with the standard file PLAIN of five records, and an engine on it. */
export function started(options: EngineOptions = {}) {
  const draft = smallDraft();
  fill(draft, NAMES, PEOPLE, { package: options.package });
  fill(draft, PLAIN, ["one", "two", "three", "four", "five"]);
  const engine = new Engine(draft, options);
  return { draft, engine, task: engine.task() };
}

/** The same image, whose container says that the sector of one record was read with an error. */
export function withBadSector(draft: Draft, name: string, key: number) {
  const offset = fileOn(draft, name).place(key).sector * 256;
  const flaws = [{ kind: "bad", offset, length: 256, place: "a test sector" }] as const;
  return new Draft({ ...openImage(draft.toBytes()), flaws } as Medium);
}
