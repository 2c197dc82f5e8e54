import { refuseArgument } from "../../codecs/arguments.ts";
import { concatBytes } from "../../codecs/bytes.ts";
import { UsageError } from "../../codecs/errors.ts";
import { withArticle } from "../../codecs/wording.ts";
import { has, mediumArgument } from "./arguments.ts";
import { itemsOf } from "./blocks.ts";
import { containers } from "./containers/index.ts";
import { damageIn } from "./flaws.ts";
import type { Container, Disk, Flaw, Geometry, ImageLabel, Medium, TapeItem } from "./medium.ts";
import { containerNamed } from "./open.ts";
import { aString } from "./options.ts";
import type { ByteSource } from "./source.ts";

/** The contents of an image, not yet in any container. */
export type NewImage =
  | {
      readonly kind: "disk";
      readonly payload: ByteSource;
      readonly geometry?: Geometry;
      readonly flaws?: readonly Flaw[];
      readonly label?: ImageLabel;
      /** @internal */
      readonly asRead?: Disk["asRead"];
    }
  | { readonly kind: "tape"; readonly items: Iterable<TapeItem>; readonly badBlocks?: ReadonlySet<number> };

/** What a medium holds, apart from its container. */
export function contentsOf(medium: Medium): NewImage {
  mediumArgument("the image of contentsOf", medium);
  if (medium.kind === "disk") return medium;
  const badBlocks = new Set<number>();
  for (let block = 0; block < medium.blockCount && medium.flaws.length > 0; block++) {
    const offset = medium.blockOffset(block);
    if (damageIn(medium, offset, medium.blockOffset(block + 1) - offset) !== undefined) badBlocks.add(block);
  }
  return { kind: "tape", items: itemsOf(medium), badBlocks };
}

/** The file that holds an image in a container, in pieces. */
export function imageChunks(image: NewImage, container: Container): Iterable<Uint8Array> {
  if (image.kind === "disk" && container.kind === "disk") {
    const { payload, geometry, flaws = [], label } = image;
    const tracks = image.asRead?.(image);
    return (
      (tracks && container.writeTracks?.({ ...tracks, label })) ?? container.write(payload, geometry, flaws, label)
    );
  }
  if (image.kind === "tape" && container.kind === "tape") return container.write(image.items, image.badBlocks);
  throw wrongKind(image.kind, container);
}

export function wrongKind(kind: NewImage["kind"], { title }: Container): UsageError {
  const endings = containers.flatMap((container) => (container.kind === kind ? container.endings : []));
  return new UsageError(`a ${kind} cannot go into ${withArticle(title)}; name the output ${endings.join(" or ")}`);
}

/** Why a container drops an image's comment and date; undefined if it keeps them. */
export function whyNoLabel(container: Container): string | undefined {
  if (container.kind === "disk" && container.writeTracks !== undefined) return undefined;
  return `${withArticle(container.title)} has no place for a label`;
}

/** The container for an image when nobody names one. */
export function defaultContainer(image: NewImage): Container {
  return containerNamed(image.kind === "disk" ? "flat" : "simh");
}

/** The file that holds an image: flat for a disk and SIMH for a tape, unless a container is named. */
export function imageBytes(image: NewImage, container?: string): Uint8Array {
  if (!has(image, "kind", image?.kind === "tape" ? "items" : "payload"))
    refuseArgument("the image of imageBytes", "the image that createVolume or contentsOf gives", image);
  if (container !== undefined) aString("the container of imageBytes", container);
  return concatBytes(imageChunks(image, container === undefined ? defaultContainer(image) : containerNamed(container)));
}
