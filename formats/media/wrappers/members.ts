// Which files of an archive may be images, and which of them a user means.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { isTapeFileName } from "../tape-folder.ts";
import type { ArchiveEntry } from "./wrapper.ts";

/** What may be an image: a file, or a folder of TAPEMARK files. */
export interface Member {
  /** Unique in its archive. */
  readonly path: string;
  readonly entries: readonly ArchiveEntry[];
  readonly isTapeFolder: boolean;
}

/** An archive holds several images, or not the one that was named. */
export class MemberError extends UsageError {}

/** What file managers leave behind. */
const CLUTTER = /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;
/** What people keep beside an image: notes, checksums, photographs. */
const COMPANION =
  /(^|\/)(read_?\.?me|licen[cs]e|copying|notes?|\w+sums?)$|\.(txt|md|rst|nfo|diz|1st|log|lst|json|xml|ya?ml|ini|csv|html?|pdf|rtf|docx?|odt|xlsx?|jpe?g|png|gif|tiff?|bmp|heic|md5|sha\d*|sfv|cpy|cbl|cob)$/i;
const COMPRESSED_ENDING = /\.(gz|bz2)$/i;
const MOST_LISTED = 40;

const lastStep = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/"))) || ".";

/** In the archive's order. A path that comes again gets a number: `a.img#2`. */
export function membersAmong(entries: readonly ArchiveEntry[]): Member[] {
  const members = new Map<string, Member & { entries: ArchiveEntry[] }>();
  const repeats = new Map<string, number>();
  for (const entry of entries) {
    const given = entry.path.replace(/^(\.?\/)+/, "");
    if (given === "" || given.endsWith("/") || CLUTTER.test(given)) continue;
    const isTapeFolder = isTapeFileName(lastStep(given));
    let path = isTapeFolder ? folderOf(given) : given;
    while (members.has(path) && !(isTapeFolder && members.get(path)?.isTapeFolder === true)) {
      repeats.set(given, (repeats.get(given) ?? 1) + 1);
      path = `${given}#${repeats.get(given)}`;
    }
    if (!members.has(path)) members.set(path, { path, entries: [], isTapeFolder });
    members.get(path)?.entries.push({ ...entry, path: isTapeFolder ? given : path });
  }
  return [...members.values()];
}

/** Those that are not plainly something else. In a BagIt bag, only what lies under `data/` counts. */
function likelyImages(members: readonly Member[]): readonly Member[] {
  const bags = members.filter(({ path }) => lastStep(path) === "bagit.txt");
  const bag = bags.length === 1 ? bags[0].path.slice(0, -"bagit.txt".length) : undefined;
  const isTagFile = (path: string): boolean =>
    bag !== undefined && path.startsWith(bag) && !path.startsWith(`${bag}data/`);
  const payload = members.filter(({ path, entries }) => !isTagFile(path) && entries.some(({ size }) => size > 0));
  const images = payload.filter(({ path, isTapeFolder }) => isTapeFolder || !COMPANION.test(path));
  return images.length === 0 && payload.length === 1 ? payload : images;
}

function listText(members: readonly Member[], prefix: string): string {
  const more = members.length > MOST_LISTED ? [`and ${members.length - MOST_LISTED} more`] : [];
  const paths = members.slice(0, MOST_LISTED).map(({ path }) => JSON.stringify(prefix + path).slice(1, -1));
  return [...paths, ...more].map((line) => `\n  ${line}`).join("");
}

function matching(members: readonly Member[], wanted: string): readonly Member[] {
  const plain = (path: string): string => `/${path.toLowerCase().replace(COMPRESSED_ENDING, "")}`;
  const ways: ((path: string) => boolean)[] = [
    (path) => path === wanted,
    (path) => wanted.startsWith(`${path}/`),
    (path) => plain(path) === plain(wanted),
    (path) => plain(path).endsWith(plain(wanted)),
  ];
  return ways.map((way) => members.filter(({ path }) => way(path))).find((found) => found.length > 0) ?? [];
}

/**
 * The member that `wanted` names by its path or the end of that, or else the only likely image. `rest` is what is
 * still to be sought inside it. `place` says which archive this is.
 */
export function chooseMember(
  members: readonly Member[],
  wanted: string | undefined,
  place: { readonly name: string; readonly member: string },
): { member: Member; rest: string | undefined } {
  const prefix = place.member === "" ? "" : `${place.member}/`;
  const likely = likelyImages(members);
  const found = wanted === undefined ? likely : matching(members, wanted);
  if (found.length === 1) {
    const isOnTheWay = wanted?.startsWith(`${found[0].path}/`) === true;
    return { member: found[0], rest: isOnTheWay ? wanted.slice(found[0].path.length + 1) : undefined };
  }
  if (found.length > 1) {
    const which = wanted === undefined ? "files that may be images" : `members named "${wanted}"`;
    throw new MemberError(
      `${place.name} holds ${found.length} ${which}; choose with --member:${listText(found, prefix)}`,
    );
  }
  if (wanted === undefined) {
    const others = members.length === 0 ? "" : `; --member takes any of its files:${listText(members, prefix)}`;
    throw new InputError(`${place.name} holds nothing that may be an image${others}`);
  }
  // The one file may be another archive.
  if (likely.length === 1 && /\.(zip|imz|tar|t[gb]z2?|gz|bz2)$/i.test(likely[0].path))
    return { member: likely[0], rest: wanted };
  throw new MemberError(`${place.name} has no member "${wanted}"; it holds:${listText(members, prefix)}`);
}
