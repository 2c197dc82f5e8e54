// From given files to an open image, a choice to make, or a refusal.
import type { GivenImage, Subject } from "../../../workbench/jobs/images.ts";
import type { Opened } from "../../../workbench/jobs/open.ts";
import type { Desk } from "./desk.ts";
import type { Ending } from "./workers.ts";

export interface OfferedImage extends GivenImage {
  readonly size: number;
}

export type Opening = Ending<Opened> | { readonly kind: "choice"; readonly offered: readonly OfferedImage[] };

const asOffered = (image: GivenImage): OfferedImage => ({ size: image.file.size, ...image });

export function imageName({ file, member }: GivenImage): string {
  return member === undefined ? file.name : `${file.name}/${member}`;
}

const opening = (images: readonly GivenImage[]): string =>
  `Opening ${images.length === 1 ? imageName(images[0]) : `${images.length} images`}`;

/** The images, with the members of each archive that leaves a choice in its place. Undefined if there is none such. */
export async function listMembersOf(
  desk: Desk,
  images: readonly GivenImage[],
  control: AbortController,
): Promise<OfferedImage[] | "cancelled" | undefined> {
  const listed = await desk.run(opening(images), "listMembers", images, control);
  if (listed.kind === "cancelled") return listed.kind;
  if (listed.kind === "failed" || listed.result.every((members) => members === undefined)) return undefined;
  return images.flatMap((image, at) => {
    const members = listed.result[at]?.map(({ path, size }) => ({ file: image.file, member: path, size }));
    return members ?? asOffered(image);
  });
}

export async function tryToOpen(desk: Desk, subject: Subject, control: AbortController): Promise<Opening> {
  const ending = await desk.run(opening(subject.images), "open", subject, control);
  if (ending.kind !== "failed") return ending;
  // Archives are listed only now, so that an ordinary image is unwrapped just once.
  const offered = await listMembersOf(desk, subject.images, control);
  if (offered === "cancelled") return { kind: offered };
  return offered === undefined ? ending : { kind: "choice", offered };
}

/** The images to choose among. Files that are not one set can still be opened one by one. */
export function offeredAfter(
  opening: Opening,
  { images }: Subject,
  earlier: readonly OfferedImage[],
): readonly OfferedImage[] {
  if (opening.kind === "choice") return opening.offered;
  return earlier.length === 0 && images.length > 1 ? images.map(asOffered) : earlier;
}
