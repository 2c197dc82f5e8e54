import { PlatterError, HostError } from "../../codecs/errors.ts";
import type { RecordRun } from "../../formats/access/records.ts";
import type { Medium } from "../../formats/media/medium.ts";
import type { ByteSource } from "../../formats/media/source.ts";
import type { ShownFile } from "./contents.ts";
import { LONGEST_PREFIX, NONE, RECORD_COLUMNS, STORED, type FileModel } from "./model.ts";
import { TableWriter } from "./packing.ts";
import type { Place } from "./record-places.ts";
import type { Workspace } from "./workspace.ts";

const utf8 = new TextEncoder();

/** Where the payload has the very bytes of one of a run's records, at or just after `offset`. */
function findNear(payload: ByteSource, offset: number, run: RecordRun, index: number): number | undefined {
  const { bytes, length } = run;
  const [there, from] = [payload.read(offset, length + LONGEST_PREFIX), index * run.stride];
  for (let start = 0; start + length <= there.length; start++) {
    let same = 0;
    while (same < length && there[start + same] === bytes[from + same]) same++;
    if (same === length) return offset + start;
  }
  return undefined;
}

/** The table of one file's records. Those that the payload holds as they are cost only a reference. */
class RecordTable extends TableWriter<(typeof RECORD_COLUMNS)[number]> {
  /** In a tape file, which no region divides, each record is looked for after the one before. */
  #next: Place | undefined;

  constructor(
    private readonly file: ShownFile,
    private readonly media: readonly Medium[],
    private readonly workspace: Workspace,
  ) {
    super(RECORD_COLUMNS);
    this.#next = file.blocks;
  }

  addRecord(run: RecordRun, index: number): void {
    const { places, heap, phrases, keptBytes } = this.workspace;
    const { length, stride } = run;
    const place = this.#next ?? places.find(this.file.name, run.number + index);
    const text = run.text === undefined ? undefined : utf8.encode(run.text);
    const isKept = place !== undefined && place.offset + length + LONGEST_PREFIX <= keptBytes[place.volume];
    const found = isKept && !text ? findNear(this.media[place.volume].payload, place.offset, run, index) : undefined;
    if (this.#next !== undefined)
      this.#next = found === undefined ? undefined : { volume: this.#next.volume, offset: found + length };
    const bytesAt = found ?? heap.add(run.bytes.subarray(index * stride, index * stride + length));
    const { columns } = this;
    columns.number.push(run.number + index);
    columns.length.push(length);
    columns.volume.push(place?.volume ?? NONE);
    columns.place.push(place?.offset ?? NONE);
    columns.stored.push(found !== undefined ? STORED.inPayload : text ? STORED.asText : STORED.inHeap);
    columns.at.push(text ? heap.add(text) : bytesAt);
    columns.size.push(text?.length ?? length);
    columns.doubt.push(phrases.numberOf(run.doubt));
    columns.ending.push(phrases.numberOf(run.ending));
  }
}

/** Reads one file, and packs as many of its records as the limits allow. */
export function packRecords(
  file: ShownFile,
  media: readonly Medium[],
  workspace: Workspace,
): Pick<FileModel, "records" | "problem" | "isCut"> {
  const { limits, heap, blobs, leftOut } = workspace;
  const table = new RecordTable(file, media, workspace);
  try {
    for (const run of file.runs({ deleted: file.isDeleted === true })) {
      for (let index = 0; index < run.count; index++) {
        if (workspace.records++ >= limits.records || heap.size >= limits.heap) {
          const problem = `Only the first ${table.rows} records of ${file.name} are listed; platter extract gives them all.`;
          leftOut.push(problem);
          return { records: table.finish(blobs), problem, isCut: true };
        }
        table.addRecord(run, index);
      }
      workspace.advance(run.count * run.length);
    }
  } catch (error) {
    if (!(error instanceof PlatterError) || error instanceof HostError) throw error;
    return { records: table.finish(blobs), problem: `Reading stopped: ${error.message}` };
  }
  return { records: table.finish(blobs) };
}
