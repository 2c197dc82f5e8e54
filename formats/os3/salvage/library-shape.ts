// SAT libraries without their labels. Each block bears its own number, which shows its track's place and the lacing.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { commonest } from "../../../codecs/commonest.ts";
import { directoryBlock, directoryEntry, libraryBlock, moduleHeader } from "../layouts/library.ts";
import { DIRECTORY_PARTITION, LIBRARY_PARTITIONS, TEXT_PARTITION } from "../library/library.ts";
import { isHeader } from "../library/modules.ts";
import { BLOCK_HEADER, isText, isWellFormed, linesAt } from "../library/text.ts";
import { SECTOR, SECTORS_PER_TRACK, TRACK } from "../volume/geometry.ts";
import { lacedOrder } from "../volume/partition.ts";
import type { PartitionRun } from "../volume/section.ts";
import type { Surface } from "../volume/surface.ts";
import { partitionOf, type GuessedFile } from "./labels.ts";

export interface LibraryTrack {
  readonly track: number;
  readonly partition: number;
  /** Among its partition's tracks, from 0. */
  readonly place: number;
  /** The number of the block in each sector; 0 where there is none. */
  readonly numbers: readonly number[];
  /** The module that its first block starts with, if it does. */
  readonly firstName: string | undefined;
}

function isDirectoryBlock(block: Uint8Array): boolean {
  const used = libraryBlock.get(block, 0, "used");
  if (used === 0 || used % directoryEntry.size !== 0 || isFilledWith(block, 0, BLOCK_HEADER, BLOCK_HEADER + 1))
    return false;
  const entries = directoryBlock.get(block, 0, "entries").slice(0, used / directoryEntry.size);
  const nameAt = (index: number): Uint8Array =>
    block.subarray(BLOCK_HEADER + index * directoryEntry.size).subarray(0, directoryEntry.sizes.name);
  return entries.every(({ type }, index) => type.name !== null && isText(nameAt(index)));
}

function headerName(block: Uint8Array): string | undefined {
  const bytes = block.subarray(BLOCK_HEADER, BLOCK_HEADER + moduleHeader.size);
  const { type, name } = moduleHeader.decode(bytes);
  return isHeader({ type: type.code, bytes }) ? name : undefined;
}

/** A track of a library's directory or text; undefined for any other. */
export function libraryTrack(surface: Surface, track: number): LibraryTrack | undefined {
  const bytes = surface.read(track * TRACK, TRACK);
  const sectors = Array.from({ length: SECTORS_PER_TRACK }, (_, at) => bytes.subarray(at * SECTOR, (at + 1) * SECTOR));
  const written = sectors.filter((sector) => !isFilledWith(sector, 0));
  const numberOf = (block: Uint8Array): number => libraryBlock.get(block, 0, "number");
  const placeOf = (block: Uint8Array): number => Math.floor((numberOf(block) - 1) / SECTORS_PER_TRACK);
  const place = commonest(written.map(placeOf))?.value ?? -1;
  const own = written.filter((block) => placeOf(block) === place);
  if (place < 0 || new Set(own.map(numberOf)).size * 2 <= written.length) return undefined;
  const isDirectory = own.filter(isDirectoryBlock).length * 2 > own.length;
  const isChained = own.filter(isWellFormed).length * 2 > own.length;
  // One or two blocks may be chained by chance, so those must hold text as well.
  const isBorneOut =
    own.length > 2 || own.some((block) => headerName(block) !== undefined || linesAt(block, BLOCK_HEADER).count > 0);
  if (!isDirectory && !(isChained && isBorneOut)) return undefined;
  return {
    track,
    partition: isDirectory ? DIRECTORY_PARTITION : TEXT_PARTITION,
    place,
    numbers: sectors.map((sector) => (own.includes(sector) ? numberOf(sector) : 0)),
    firstName: isDirectory ? directoryBlock.get(sectors[0], 0, "entries")[0].name : headerName(sectors[0]),
  };
}

/** The factor that puts the most blocks where they are. */
function lacingOf(tracks: readonly LibraryTrack[]): { factor: number } {
  const fits = Array.from({ length: SECTORS_PER_TRACK }, (_, factor) => {
    const order = lacedOrder({ factor, adjustment: 0 }, SECTORS_PER_TRACK) ?? [];
    const found = tracks.flatMap(({ place, numbers }) =>
      order.filter((sector, index) => numbers[sector] === place * SECTORS_PER_TRACK + index + 1),
    );
    return found.length;
  });
  return { factor: fits.indexOf(Math.max(...fits)) };
}

/** Takes from `rest` the nearest track that may follow a full one, and so on. */
function chainFrom(first: LibraryTrack | undefined, rest: Set<LibraryTrack>): LibraryTrack[] {
  const chain: LibraryTrack[] = [];
  for (let last = first; last !== undefined;) {
    const { partition, place, track, numbers } = last;
    chain.push(last);
    rest.delete(last);
    if (!numbers.includes((place + 1) * SECTORS_PER_TRACK)) break;
    last = nearest(
      track,
      [...rest].filter((next) => next.partition === partition && next.place === place + 1),
    );
  }
  return chain;
}

function nearest(track: number, candidates: LibraryTrack[]): LibraryTrack | undefined {
  // A partition most often goes on in a later track.
  const distance = (other: LibraryTrack): number =>
    other.track > track ? other.track - track : 2 * (track - other.track);
  return candidates.sort((left, right) => distance(left) - distance(right)).at(0);
}

function libraryOf(directory: readonly LibraryTrack[], text: readonly LibraryTrack[]): GuessedFile {
  const [directoryLacing, textLacing] = [lacingOf(directory), lacingOf(text)];
  const runsOf = (partition: number, chain: readonly LibraryTrack[]): PartitionRun[] =>
    partitionOf(
      partition,
      chain.map(({ track }) => track),
    );
  return {
    label: { type: "SAT", partitionCount: LIBRARY_PARTITIONS },
    table: [...runsOf(DIRECTORY_PARTITION, directory), ...runsOf(TEXT_PARTITION, text)],
    lacing: { directoryLacing, textLacing, flags: { directoryLaced: true, textLaced: true } },
    guess: {
      text: "its tracks hold a library's numbered blocks, and their order and lacing are taken from those numbers",
    },
  };
}

/** Pairs each directory with the text that starts with its first module, or else the nearest. Text may stand alone. */
export function librariesIn(tracks: readonly LibraryTrack[]): GuessedFile[] {
  const rest = new Set(tracks);
  const starts = (partition: number): LibraryTrack[] =>
    [...rest].filter((track) => track.partition === partition && track.place === 0);
  const listed = starts(DIRECTORY_PARTITION).map((directory) => {
    const texts = starts(TEXT_PARTITION);
    const named = texts.filter(({ firstName }) => firstName === directory.firstName);
    const text = nearest(directory.track, named.length > 0 ? named : texts);
    return libraryOf(chainFrom(directory, rest), chainFrom(text, rest));
  });
  return [...listed, ...starts(TEXT_PARTITION).map((text) => libraryOf([], chainFrom(text, rest)))];
}
