// A system's own operations, called as the commands call them.
import { RecordBatch } from "../../formats/access/record-batch.ts";
import type { System } from "../../formats/access/system.ts";
import { Draft, openImage, openVolumes, type Medium } from "../../formats/index.ts";

export interface TextEdits {
  /** By record number. */
  updates?: Record<number, string>;
  additions?: string[];
}

export const reopened = (draft: Draft) => openImage(draft.toBytes(), draft.medium.name);

export function edit(system: System, media: Medium[], name: string, { updates = {}, additions = [] }: TextEdits) {
  const drafts = media.map((medium) => new Draft(medium));
  const charset = openVolumes(media).charsetOf();
  const batch = (lines: string[]) =>
    RecordBatch.of(
      lines.map((line) => charset.encode(line)),
      { pad: charset.space },
    );
  const report = system.editFile?.(drafts, {
    name,
    updates: { records: batch(Object.values(updates)), numbers: Object.keys(updates).map(Number) },
    additions: { records: batch(additions) },
    settings: {},
  });
  return { ...report, media: drafts.map(reopened) };
}

/** The target with a file made from the form and the records of one in the source. */
export function copyOf(system: System, source: Medium, name: string, target: Medium) {
  const volumes = openVolumes(source);
  const form = system.formOf!([source], volumes.file(name), {});
  const records = RecordBatch.of([...volumes.records(name)].map(({ bytes }) => bytes));
  const draft = new Draft(target);
  system.importFile?.([draft], { ...form, name, records });
  return reopened(draft);
}
