// Which images are worth trying as the other volumes of a set.
import type { Candidate, Examined, Joined } from "./jobs.ts";

/** Each try validates the images again, so a collection of like volumes must not be tried all against all. */
const MOST_TRIED = 12;

export interface Volume {
  readonly image: Candidate;
  readonly found: Examined;
}

export interface FoundSet extends Joined {
  readonly members: readonly Volume[];
  readonly report: string;
}

const folderOf = ({ path }: Candidate): string => path.slice(0, path.lastIndexOf("/") + 1);

/** Others of its system under another name, the likeliest first. `volumes` is in the order of the paths. */
export function likelyPartners(seeker: Volume, volumes: readonly Volume[]): Candidate[] {
  const [own, folder] = [volumes.indexOf(seeker), folderOf(seeker.image)];
  const { system, volume, partial } = seeker.found;
  const rankOf = ({ image, found }: Volume): number =>
    (partial.some((name) => found.partial.includes(name)) ? 4 : 0) +
    (partial.some((name) => found.fileNames.includes(name)) ? 2 : 0) +
    (folderOf(image) === folder ? 1 : 0);
  const ranked = volumes
    .flatMap((other, position) =>
      other.found.system === system && other.found.volume !== volume
        ? { other, rank: rankOf(other), distance: Math.abs(position - own) }
        : [],
    )
    .sort((left, right) => right.rank - left.rank || left.distance - right.distance);
  // Copies of one image would use up the tries.
  const distinct = new Map<string | null, Candidate>();
  for (const { other } of ranked) {
    if (distinct.size < MOST_TRIED && !distinct.has(other.found.sha256)) distinct.set(other.found.sha256, other.image);
  }
  return [...distinct.values()];
}

/** Keeps each image in one set only: the largest that claims it. */
export function disjointSets(claims: readonly (readonly string[])[]): string[][] {
  const taken = new Set<string>();
  const sets: string[][] = [];
  for (const claim of claims.toSorted((left, right) => right.length - left.length)) {
    if (claim.length === 0 || claim.some((path) => taken.has(path))) continue;
    for (const path of claim) taken.add(path);
    sets.push(claim.toSorted());
  }
  return sets.sort(([left], [right]) => (left < right ? -1 : 1));
}
