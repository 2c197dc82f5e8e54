import { equalBytes } from "../../../codecs/bytes.ts";
import type { ByteSource } from "../source.ts";

const PAGE = 1 << 20;
const FIRST_ROOM = 1 << 12;

/** Gathers pieces into pages, which never takes twice their size as joining them would. Undefined past `most` bytes. */
export function heldBytes(pieces: Iterable<Uint8Array>, most: number): ByteSource | undefined {
  const pages = [new Uint8Array(FIRST_ROOM)];
  let size = 0;
  for (const piece of pieces) {
    if (size + piece.length > most) return undefined;
    for (let done = 0; done < piece.length;) {
      const [index, used] = [Math.floor(size / PAGE), size % PAGE];
      const part = piece.subarray(done, done + PAGE - used);
      if (used + part.length > (pages[index]?.length ?? 0)) {
        const page = new Uint8Array(PAGE);
        page.set(pages[index] ?? []);
        pages[index] = page;
      }
      pages[index].set(part, used);
      [done, size] = [done + part.length, size + part.length];
      // An empty pack is mostly one page over and over, and one copy of that will do.
      if (size % PAGE === 0 && index > 0 && equalBytes(pages[index], pages[index - 1])) pages[index] = pages[index - 1];
    }
  }

  function readInto(offset: number, target: Uint8Array): void {
    for (let done = 0; done < target.length;) {
      const start = (offset + done) % PAGE;
      const part = pages[Math.floor((offset + done) / PAGE)].subarray(start, start + target.length - done);
      target.set(part, done);
      done += part.length;
    }
  }

  function read(offset: number, wanted: number): Uint8Array {
    const [length, start] = [Math.min(wanted, size - offset), offset % PAGE];
    if (!(offset >= 0 && length > 0)) return new Uint8Array(0);
    if (start + length <= PAGE) return pages[Math.floor(offset / PAGE)].subarray(start, start + length);
    const joined = new Uint8Array(length);
    readInto(offset, joined);
    return joined;
  }

  return { size, read, readInto };
}
