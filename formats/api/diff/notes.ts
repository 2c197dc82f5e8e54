// Differences that are not in the contents: names, dates, forms, and the bytes outside files.
import { equalBytes } from "../../../codecs/bytes.ts";
import { isoDateOf } from "../../access/file-date.ts";
import { keyText } from "../../access/keys.ts";
import type { Medium } from "../../media/medium.ts";
import { chunksOf } from "../../media/source.ts";
import type { RecordSource } from "../../records/source.ts";
import type { Volumes } from "../volumes.ts";

type Traits = Readonly<Record<string, string | number | undefined>>;

function traitNotes(owner: string, before: Traits, after: Traits): string[] {
  return Object.keys(before)
    .filter((trait) => before[trait] !== after[trait])
    .map((trait) => `the ${trait} of ${owner} differs: ${before[trait] ?? "none"} -> ${after[trait] ?? "none"}`);
}

function volumeTraits({ system, summaries }: Volumes): Traits {
  return { system: system ?? undefined, name: summaries.map(({ name }) => name).join(" + ") || undefined };
}

function fileTraits({ file, charset }: RecordSource): Traits {
  return {
    organisation: file?.organisation,
    "record length": file?.recordLength || undefined,
    "list of keys": file?.indexes?.map(keyText).join(" and ") || undefined,
    date: file && isoDateOf(file),
    "character set": charset.name,
  };
}

export function volumeNotes(before: Volumes, after: Volumes): string[] {
  return traitNotes("the volume", volumeTraits(before), volumeTraits(after));
}

export function fileNotes(before: RecordSource, after: RecordSource): string[] {
  return traitNotes(before.name, fileTraits(before), fileTraits(after));
}

function hasSamePayload({ payload }: Medium, other: Medium): boolean {
  if (payload.size !== other.payload.size) return false;
  let offset = 0;
  for (const chunk of chunksOf(payload)) {
    if (!equalBytes(chunk, other.payload.read(offset, chunk.length))) return false;
    offset += chunk.length;
  }
  return true;
}

/** For volumes whose files are the same. One of them may still hold the only trace of something. */
export function otherBytesNotes({ media }: Volumes, { media: others }: Volumes): string[] {
  return media.length === others.length && media.every((medium, at) => hasSamePayload(medium, others[at]))
    ? []
    : ["the images differ outside their records: in labels, indexes, deleted records or free space"];
}
