import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { fullMessage } from "../../access/losses.ts";
import type { RecordBatch } from "../../access/record-batch.ts";
import type { ChangeReport, EditRequest } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { fileFaults } from "../checks/files.ts";
import { CARD_LENGTH } from "../layouts/record.ts";
import { contentsOf, type Contents } from "../volume/contents.ts";
import type { StoredFile, Volume } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { COPY_OUT } from "../volume/remedies.ts";
import { CHOICES } from "../volume/structures.ts";
import {
  blockedRecords,
  blockedSectors,
  fillingWarnings,
  tabWarnings,
  readsAsRecords,
  recordsOf,
  sectorsOf,
  storedRecords,
  writeBlocked,
  type Blocked,
  type NewRecord,
} from "../volume/blocked.ts";
import { fileNamed } from "./entries.ts";
import { greatestLength } from "./form.ts";
import { openForWriting } from "./open.ts";

/** Writing a file again would hide its damage. */
function soundContents(disc: Volume, file: StoredFile): Contents {
  const contents = contentsOf(disc, file);
  const fault = fileFaults(disc, file, contents).find(({ rule }) => rule.severity !== "note");
  const doubt =
    fault === undefined ? contents.items.find((item) => item.doubt !== undefined)?.doubt : fullMessage(fault);
  if (doubt === undefined) return contents;
  throw new InputError(
    `${qualifiedName(file)} may be damaged, so it is not changed: ${doubt}; \`platter repair\` mends what it can, and otherwise ${COPY_OUT}`,
  );
}

interface Edited<Item> {
  readonly items: Item[];
  readonly added: number;
}

/** A file's records or sectors after the edit. `read` makes them from the input. */
function edited<Item>(
  old: readonly Item[],
  { name, updates, additions }: EditRequest,
  read: (batch: RecordBatch) => Item[],
): Edited<Item> {
  const items = [...old];
  const replacements = updates === undefined ? [] : read(updates.records);
  for (const [index, number] of updates?.numbers.entries() ?? []) {
    if (number > old.length)
      throw new InputError(
        `${updates?.records.place(index)} is for record ${number}, and ${name} has ${old.length}; --append adds records`,
      );
    items[number - 1] = replacements[index];
  }
  const added = additions === undefined ? [] : read(additions.records);
  return { items: items.concat(added), added: added.length };
}

function editRecords(
  file: StoredFile,
  contents: Contents,
  request: EditRequest,
  warnings: string[],
): Edited<NewRecord> & Blocked {
  const { data, items, afterEnd } = contents;
  const { bytes: stream, starts } = data.stream;
  const length = greatestLength(file, contents);
  const result = edited(storedRecords(contents), request, (batch) => {
    const records = recordsOf(batch, length);
    const originalLength = length ?? records.reduce((most, record) => Math.max(most, record.length), CARD_LENGTH);
    warnings.push(...fillingWarnings(batch, records, originalLength));
    return records.map((record) => ({ data: record, originalLength }));
  });
  const markEnd = Math.min(starts[data.length], afterEnd.at(0)?.start ?? Infinity);
  return { ...result, ...blockedRecords(result.items, stream.subarray(items.at(-1)?.end ?? 0, markEnd)) };
}

function editSectors({ items }: Contents, request: EditRequest): Edited<Uint8Array> & Blocked {
  const result = edited(
    items.map(({ bytes }) => bytes),
    request,
    sectorsOf,
  );
  return { ...result, ...blockedSectors(result.items) };
}

/** Records run on from sector to sector, so all that follow one whose length changes are moved. */
export function editFile(drafts: readonly Draft[], request: EditRequest): ChangeReport {
  const { updates, additions, settings } = request;
  const { disc, writer } = openForWriting(drafts, settings);
  const file = fileNamed([disc], request.name, settings);
  const [name, contents] = [qualifiedName(file), soundContents(disc, file)];
  const { data, afterEnd } = contents;
  // Nothing shows what an empty user file is for, so the input decides, as it does for a new one.
  const hasRecords =
    contents.isSequential || (file.type === "UF" && data.length === 0 && additions?.records.origin.isStream !== true);
  const warnings = afterEnd.length === 0 ? [] : [`old data past the end of ${name} may have been written over`];
  warnings.push(...tabWarnings(settings, updates?.records, additions?.records));
  const blocked = hasRecords ? editRecords(file, contents, request, warnings) : editSectors(contents, request);
  const granules = writeBlocked(writer, name, blocked, {
    granules: file.addresses,
    sectors: data.pieces.slice(0, data.length),
  });
  if (!hasRecords) warnings.push(...readsAsRecords(disc, { ...file, granules }, name));
  const unit = hasRecords ? "record" : "sector";
  const done = [
    ...(updates === undefined ? [] : [`updated ${plural(updates.numbers.length, unit)}`]),
    ...(additions === undefined ? [] : [`added ${plural(blocked.added, unit)}`]),
  ];
  return {
    summary: `${done.join(" and ") || "changed nothing"} in ${name}`,
    provisional: [
      ...(granules.length > file.addresses.length ? [CHOICES.bitab] : []),
      CHOICES.endOfFile,
      ...(hasRecords ? [CHOICES.backPointer] : []),
    ],
    warnings,
  };
}
