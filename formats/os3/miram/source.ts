// Records on their way into a MIRAM file, new or old.
import { InputError } from "../../../codecs/errors.ts";
import type { ImportRequest } from "../../access/system.ts";
import { DESCRIPTOR_SIZE } from "../layouts/slot-sizes.ts";
import { packSize, TRACK, tracksIn } from "../volume/geometry.ts";
import { makeWhole } from "../volume/remedies.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { MOST_RECORDS, type MiramFormat } from "./format.ts";
import type { NewRecords } from "./load.ts";

export interface Source extends NewRecords {
  place(index: number): string;
}

/** Text is padded a record at a time, so that an import which cannot fit costs no memory. */
export function sourceFor(
  { records, numbers }: Pick<ImportRequest, "records" | "numbers">,
  { recordSize, variable, keys }: MiramFormat,
  isKeyed: (index: number) => boolean = () => true,
): Source {
  const longest = recordSize - (variable ? DESCRIPTOR_SIZE : 0);
  if (records.origin.isStream === true) {
    const { bytes, count, place } = records.fixed(longest);
    return { count, numbers, place, dataOf: (index) => bytes.subarray(index * longest, (index + 1) * longest) };
  }
  const pad = variable ? undefined : records.padding;
  const keysEnd = Math.max(0, ...keys.map(({ location, size }) => location + size - DESCRIPTOR_SIZE));
  const shortestFixed = pad === undefined ? longest : 0;
  for (let index = 0; index < records.count; index++) {
    const { length } = records.record(index);
    const shortest = variable ? (isKeyed(index) ? keysEnd : 0) : shortestFixed;
    if (length <= longest && length >= shortest) continue;
    const limit = length > longest || !variable ? `the record length is ${longest}` : `the keys need ${shortest}`;
    throw new InputError(`${records.place(index)} has ${length} bytes, but ${limit}`);
  }
  const padded = new Uint8Array(longest);
  const dataOf = (index: number): Uint8Array => {
    const record = records.record(index);
    if (pad === undefined) return record;
    padded.fill(pad, record.length).set(record);
    return padded;
  };
  return { count: records.count, numbers, place: (index) => records.place(index), dataOf };
}

/** Made before a change takes any tracks, so that it can say how many there were. */
export function noRoomError(packs: readonly WritablePack[], name: string): InputError {
  const free = tracksIn(packs.flatMap((pack) => pack.usableRuns)) * TRACK;
  const short = packs.find(({ surface, type }) => surface.size < packSize(type));
  const hint =
    short === undefined
      ? "`platter rm` frees some, or give a second pack after this one"
      : `${short.name} ends before its pack does; ${makeWhole(short.name)}`;
  return new InputError(`there is no room for ${name} in the ${free} bytes that are free; ${hint}`);
}

export function checkLastNumber(source: Source, last: number): void {
  if (last <= MOST_RECORDS) return;
  throw new InputError(
    `${source.place(source.count - 1)} would be record ${last}, and MIRAM numbers end at ${MOST_RECORDS}`,
  );
}
