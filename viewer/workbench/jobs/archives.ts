// Finds the archives among some files that leave a choice of image.
import { PlatterError } from "../../../codecs/errors.ts";
import { knowingSystems } from "../../../formats/api/open.ts";
import { memorySource } from "../../../formats/media/source.ts";
import { chooseMember } from "../../../formats/media/wrappers/members.ts";
import { openMember, openWrapped, type Unwrapped } from "../../../formats/media/wrappers/unwrap.ts";
import { bytesOf, type GivenImage } from "./images.ts";

export interface ListedMember {
  /** As `--member` takes it. */
  readonly path: string;
  readonly size: number;
}

/** The members of the archive at which unwrapping stops for want of a choice; undefined if it does not stop. */
function undecided(start: Unwrapped, wanted: string | undefined): ListedMember[] | undefined {
  for (let found = start; found.members !== undefined;) {
    let choice: ReturnType<typeof chooseMember>;
    try {
      choice = chooseMember(found.members, wanted, found);
    } catch (error) {
      if (!(error instanceof PlatterError) || found.members.length === 0) throw error;
      const prefix = found.member === "" ? "" : `${found.member}/`;
      return found.members.map(({ path, entries }) => ({
        path: prefix + path,
        size: entries.reduce((size, entry) => size + entry.size, 0),
      }));
    }
    [found, wanted] = [openMember(found, choice.member, knowingSystems({})), choice.rest];
  }
  return undefined;
}

/** For each image, the members to choose among, if it is an archive that does not hold just one. */
export async function listMembers(images: readonly GivenImage[]): Promise<(ListedMember[] | undefined)[]> {
  const lists: (ListedMember[] | undefined)[] = [];
  for (const { file, member } of images)
    lists.push(undecided(openWrapped(memorySource(await bytesOf(file)), file.name, knowingSystems({})), member));
  return lists;
}
