import { PlatterError, HostError } from "../../codecs/errors.ts";
import { recordsIn, type DataRecord, type RecordRun } from "../../formats/access/records.ts";
import type { Medium } from "../../formats/media/medium.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import { NONE, RECORD_COLUMNS, STORED, type FileModel } from "./model.ts";
import { TableWriter } from "./packing.ts";
import type { Workspace } from "./workspace.ts";

/** A record's region may open with a descriptor or a control byte. */
const LONGEST_PREFIX = 8;

const utf8 = new TextEncoder();

/** Where the payload has these very bytes, at or just after `offset`. */
function findNear(payload: ByteSource, offset: number, bytes: Uint8Array): number | undefined {
  const there = payload.read(offset, bytes.length + LONGEST_PREFIX);
  for (let start = 0; start + bytes.length <= there.length; start++) {
    let same = 0;
    while (same < bytes.length && there[start + same] === bytes[same]) same++;
    if (same === bytes.length) return offset + start;
  }
  return undefined;
}

function rowOf(
  file: string,
  { number, bytes, text, doubt }: DataRecord,
  media: readonly Medium[],
  { places, heap, doubts }: Workspace,
): Record<(typeof RECORD_COLUMNS)[number], number> {
  const place = places.find(file, number);
  const content = text === undefined ? bytes : utf8.encode(text);
  const inPayload =
    place && text === undefined ? findNear(media[place.volume].payload, place.offset, bytes) : undefined;
  if (doubt !== undefined && !doubts.has(doubt)) doubts.set(doubt, doubts.size);
  return {
    number,
    length: bytes.length,
    volume: place?.volume ?? NONE,
    place: place?.offset ?? NONE,
    stored: inPayload !== undefined ? STORED.inPayload : text === undefined ? STORED.inHeap : STORED.asText,
    at: inPayload ?? heap.add(content),
    size: content.length,
    doubt: doubt === undefined ? NONE : (doubts.get(doubt) ?? NONE),
  };
}

/** Packs one file's records. Those that the payload holds as they are cost only a reference. */
export function packRecords(
  file: string,
  runs: () => Iterable<RecordRun>,
  media: readonly Medium[],
  workspace: Workspace,
): Pick<FileModel, "records" | "problem"> {
  const { limits, heap, blobs, leftOut } = workspace;
  const table = new TableWriter(RECORD_COLUMNS);
  let problem: string | undefined;
  try {
    for (const record of recordsIn(runs())) {
      if (workspace.records++ >= limits.records || heap.size >= limits.heap) {
        problem = `Only the first ${table.rows} records of ${file} are listed; platter extract gives them all.`;
        leftOut.push(problem);
        break;
      }
      table.add(rowOf(file, record, media, workspace));
      workspace.advance(record.bytes.length);
    }
  } catch (error) {
    if (!(error instanceof PlatterError) || error instanceof HostError) throw error;
    problem = `Reading stopped: ${error.message}`;
  }
  return { records: table.finish(blobs), problem };
}
