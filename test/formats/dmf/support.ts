import { expect } from "vitest";
import {
  addFile,
  createPack,
  LiocsC,
  type DiscFault,
  type NewFile,
  type OpenOptions,
  type Partition,
} from "../../../formats/dmf/index.ts";
import { Draft, openImage, openVolumes, validate, type Selection } from "../../../formats/index.ts";

export const ascii = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const text = (bytes: Uint8Array, start = 0, length = bytes.length) =>
  String.fromCharCode(...bytes.subarray(start, start + length));
export const key = (offset: number, length: number, duplicates = false) => ({
  items: [{ offset, length }],
  duplicates,
});

export function packWith(files: Record<string, NewFile> = {}, sectors = 200, charset?: string) {
  const draft = new Draft(openImage(createPack({ name: "TEST", device: "model42", sectors, charset })));
  for (const [name, file] of Object.entries(files)) addFile(draft, name, file);
  return draft;
}

export const rulesBroken = (draft: Draft) => validate(draft.medium).map(({ rule }) => rule);
export const expectSound = (draft: Draft) => expect(validate(draft.medium)).toEqual([]);

export function recordsOf(draft: Draft, name: string, selection?: Selection) {
  const volumes = openVolumes(draft.medium);
  return [...volumes.records(name, selection)].map(({ bytes }) => volumes.charsetOf().decode(bytes).trimEnd());
}

/** A machine with one pack on drive 0, whose faults a test sets. */
export function machineWith(files: Record<string, NewFile>, sectors?: number) {
  const draft = packWith(files, sectors);
  const device = { fault: (() => undefined) as (access: string, sector: number) => DiscFault | undefined };
  const machine = new LiocsC();
  machine.mount(0, draft, (access, sector) => device.fault(access, sector));
  return { draft, device, machine };
}

export function open(partition: Partition, name: string, options?: OpenOptions) {
  const result = partition.open(name, options);
  if (result.exit !== "normal") throw new Error(`${name} did not open: ${JSON.stringify(result)}`);
  return result.file;
}

/** A result in a word or two: the exit or status, then the record. */
export function brief(result: { exit: string; status?: string; record?: string; on?: string }) {
  const exit = result.status ?? (result.exit === "normal" ? "ok" : result.exit);
  return [exit, result.on, result.record?.trimEnd()].filter(Boolean).join(" ");
}
