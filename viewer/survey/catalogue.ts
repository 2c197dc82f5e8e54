// The shelf's files, each with the image that holds it.
import type { CatalogueRow, FileFacts } from "./model.ts";
import type { FoundSet, Volume } from "./sets.ts";

function rowOf(file: FileFacts, [{ image, found }, ...others]: readonly Volume[]): CatalogueRow {
  const alsoOn = others.map((other) => other.image.path);
  return { image: image.path, volume: found.volume, system: found.system, ...file, alsoOn };
}

/** A set calls the second file of one name `NAME#2`. */
const plainName = (name: string): string => name.replace(/#\d+$/, "");

/** A set's file belongs to the volume that gives it alone, or else to all that have a part of it. */
function setRows({ members, catalogue }: FoundSet): CatalogueRow[] {
  const unclaimed = new Map(members.map((member) => [member, new Set(member.found.catalogue)]));
  const holdersOf = ({ name, sha256 }: FileFacts): readonly Volume[] => {
    const namesakes = members.flatMap((member) =>
      [...(unclaimed.get(member) ?? [])]
        .filter((own) => plainName(own.name) === plainName(name))
        .map((own) => ({ member, own })),
    );
    const whole = namesakes.find(
      ({ member, own }) => own.sha256 === sha256 && !member.found.partial.includes(own.name),
    );
    if (whole === undefined)
      return namesakes.length > 0 ? [...new Set(namesakes.map(({ member }) => member))] : members;
    unclaimed.get(whole.member)?.delete(whole.own);
    return [whole.member];
  };
  return catalogue.map((file) => rowOf(file, holdersOf(file)));
}

/** In the order of the images, and on each in the volume's own. A file that spans a set's volumes has one row. */
export function shelfCatalogue(examined: readonly Volume[], sets: readonly FoundSet[]): CatalogueRow[] {
  const inSets = new Set(sets.flatMap(({ members }) => members));
  const alone = examined.filter((volume) => !inSets.has(volume));
  const rows = alone.flatMap((volume) => volume.found.catalogue.map((file) => rowOf(file, [volume])));
  const byImage = (left: CatalogueRow, right: CatalogueRow): number =>
    Number(left.image > right.image) - Number(left.image < right.image);
  return [...rows, ...sets.flatMap(setRows)].sort(byImage);
}
