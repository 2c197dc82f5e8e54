import type { Charset } from "../../codecs/charset.ts";
import { UsageError } from "../../codecs/errors.ts";
import { oneRecord, type RecordRun, type Selection } from "../../formats/access/records.ts";
import type { FileEntry } from "../../formats/access/system.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { blockExtent } from "../../formats/media/blocks.ts";
import { damageIn } from "../../formats/media/flaws.ts";
import type { Tape, TapeFile } from "../../formats/media/medium.ts";

/** Something to extract: a file, or the blocks of a tape file. */
export interface RecordSource {
  readonly name: string;
  readonly charset: Charset;
  readonly file?: FileEntry;
  /** Roughly, for showing progress. */
  readonly bytes: number;
  runs(selection: Selection): Iterable<RecordRun>;
}

export function fileSource(volumes: Volumes, file: FileEntry): RecordSource {
  const bytes = file.bytes ?? volumes.media.reduce((size, { payload }) => size + payload.size, 0);
  return {
    name: file.name,
    charset: volumes.charsetOf(file),
    file,
    bytes,
    runs: (selection) => volumes.runs(file, selection),
  };
}

function* blocksAsRecords(tape: Tape, { firstBlock, blocks }: TapeFile): Generator<RecordRun> {
  for (let block = 0; block < blocks; block++) {
    const { offset, length } = blockExtent(tape, firstBlock + block);
    const flaw = damageIn(tape, offset, length);
    yield oneRecord(block + 1, tape.payload.read(offset, length), flaw && { doubt: `${flaw.place} is ${flaw.kind}` });
  }
}

/** Every run of blocks on the tapes, in order. */
export function tapeFileSources(volumes: Volumes): RecordSource[] {
  const found = volumes.media.flatMap((tape) =>
    tape.kind === "tape" ? tape.tapeFiles.map((file) => ({ tape, file })) : [],
  );
  return found.map(({ tape, file }, index) => ({
    name: `tape-file-${index + 1}`,
    charset: volumes.charsetOf(),
    bytes: file.bytes,
    runs({ index, deleted }) {
      if (index !== undefined || deleted === true)
        throw new UsageError("a tape file has neither indexes nor discarded records");
      return blocksAsRecords(tape, file);
    },
  }));
}

export function tapeFileSource(volumes: Volumes, number: number): RecordSource {
  const sources = tapeFileSources(volumes);
  const { name, kind } = volumes.media[0];
  if (kind !== "tape") throw new UsageError(`${name} is not a tape, so it has no tape files`);
  if (number > sources.length) throw new UsageError(`there is no tape file ${number}; the last is ${sources.length}`);
  return sources[number - 1];
}

/** Every file; on a tape with no known files, every tape file that has blocks. */
export function allSources(volumes: Volumes, deleted: boolean): RecordSource[] {
  const files = [...volumes.files, ...(deleted ? volumes.deletedFiles : [])];
  return files.length > 0
    ? files.map((file) => fileSource(volumes, file))
    : tapeFileSources(volumes).filter(({ bytes }) => bytes > 0);
}
