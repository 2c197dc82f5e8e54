import { iso646 } from "../../codecs/charsets.ts";
import { UsageError } from "../../codecs/errors.ts";
import type { RecordRun } from "../access/records.ts";
import { statedFormat } from "../access/stated-format.ts";
import type { RecordFormat } from "../media/labels/format.ts";
import { recordsOf, tapeBlocks } from "../media/labels/records.ts";
import type { Tape, TapeFile } from "../media/medium.ts";
import type { Extent } from "../media/source.ts";
import type { RecordSource } from "../records/source.ts";
import type { Volumes } from "./volumes.ts";

/** Each block as a record, unless the options say how the blocks hold records. */
function tapeFileRecords(tape: Tape, file: TapeFile, format: RecordFormat | undefined): Iterable<RecordRun> {
  const whole = {
    kind: "U",
    isBlocked: false,
    isSpanned: false,
    blockLength: 0,
    recordLength: 0,
    prefixLength: 0,
    charset: iso646,
  } as const;
  // Bytes that do not follow the format come as doubtful records, and are reported as those.
  return recordsOf([tapeBlocks(tape, file)], format ?? whole, () => undefined);
}

export interface TapeFileSource extends RecordSource {
  /** As `--tape-file` counts: from 1, through all the tapes. */
  readonly tapeFile: number;
  /** Which image holds it, and where in the payload. */
  readonly blocks: Extent & { readonly volume: number };
}

/** Every run of blocks on the tapes, in order. */
export function tapeFileSources(volumes: Volumes): TapeFileSource[] {
  const found = volumes.media.flatMap((tape, volume) =>
    tape.kind === "tape" ? tape.tapeFiles.map((file) => ({ tape, volume, file })) : [],
  );
  return found.map(({ tape, volume, file }, index) => ({
    name: `tape-file-${index + 1}`,
    tapeFile: index + 1,
    blocks: { volume, offset: tape.blockOffset(file.firstBlock), length: file.bytes },
    charset: volumes.charsetOf(),
    isCharsetSure: volumes.options.charset !== undefined,
    system: volumes.owner,
    bytes: file.bytes,
    runs({ index, deleted }) {
      if (index !== undefined || deleted === true)
        throw new UsageError("a tape file has neither indexes nor discarded records");
      return tapeFileRecords(tape, file, statedFormat(volumes.options, volumes.charsetOf(), [tapeBlocks(tape, file)]));
    },
  }));
}

/** Those that hold something. */
export function filledTapeFiles(volumes: Volumes): TapeFileSource[] {
  return tapeFileSources(volumes).filter(({ bytes }) => bytes > 0);
}

export function tapeFileSource(volumes: Volumes, number: number): RecordSource {
  const sources = tapeFileSources(volumes);
  const { name, kind } = volumes.media[0];
  if (kind !== "tape") throw new UsageError(`${name} is not a tape, so it has no tape files`);
  if (sources[number - 1] === undefined)
    throw new UsageError(`there is no tape file ${number}; the last is ${sources.length}`);
  return sources[number - 1];
}

/** Every file; on a tape with no known files, every tape file that has blocks. */
export function allSources(volumes: Volumes, deleted: boolean): RecordSource[] {
  const files = [...volumes.files, ...(deleted ? volumes.deletedFiles : [])];
  return files.length > 0 ? files.map((file) => volumes.source(file)) : filledTapeFiles(volumes);
}
