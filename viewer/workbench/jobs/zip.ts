import { Zip, ZipDeflate } from "fflate";
import { UsageError } from "../../../codecs/errors.ts";

export interface ZipEntry {
  readonly path: string;
  readonly modified?: Date;
  chunks(): Iterable<Uint8Array>;
}

/** Past these a zip file needs its 64-bit form, which fflate does not write. */
const [MOST_ENTRIES, MOST_BYTES] = [0xffff, 2 ** 32 - 1];

/** A zip file's own dates run from 1980 to 2099, in local time. */
const [EARLIEST, LATEST] = [new Date(1980, 0, 2), new Date(2099, 0, 1)];
const EXTENDED_TIMESTAMP = 0x5455;

/** Info-ZIP's field, which holds the earlier dates too: a flag, and the seconds since 1970. */
function timestamp(date: Date): Record<number, Uint8Array> {
  const seconds = Math.floor(date.getTime() / 1000);
  if (seconds !== (seconds | 0)) return {};
  const field = Uint8Array.of(1, 0, 0, 0, 0);
  new DataView(field.buffer).setInt32(1, seconds, true);
  return { [EXTENDED_TIMESTAMP]: field };
}

/** A zip file, in pieces. Each entry is read only when its turn comes. */
export function* zipped(entries: Iterable<ZipEntry>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error !== null) throw error;
    ready.push(piece);
  });
  let [count, size] = [0, 0];
  for (const entry of entries) {
    const { path, modified = new Date() } = entry;
    const member = new ZipDeflate(path, { level: 1 });
    member.mtime = modified < EARLIEST ? EARLIEST : modified > LATEST ? LATEST : modified;
    member.extra = timestamp(modified);
    zip.add(member);
    count++;
    for (const chunk of entry.chunks()) {
      size += chunk.length;
      if (count > MOST_ENTRIES || size > MOST_BYTES)
        throw new UsageError("these files are too many or too large for one zip file; save them one by one");
      member.push(chunk);
      yield* ready.splice(0);
    }
    member.push(new Uint8Array(0), true);
  }
  zip.end();
  yield* ready;
}
