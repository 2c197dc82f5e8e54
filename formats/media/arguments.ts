// Images as callers give them. They are known by their shape, so that `Draft` itself can use these checks.
import { bytesArgument, refuseArgument } from "../../codecs/arguments.ts";
import { UsageError } from "../../codecs/errors.ts";
import type { Medium } from "./medium.ts";
import { memorySource, type ByteSource } from "./source.ts";

/** Whether something is an object with these properties. */
export function has(given: unknown, ...keys: string[]): boolean {
  return typeof given === "object" && given !== null && keys.every((key) => key in given);
}

const isMedium = (given: unknown): boolean => has(given, "container", "payload");
const isDraft = (given: unknown): boolean => has(given, "rewriteTape");
const isVolumes = (given: unknown): boolean => has(given, "media", "summaries");
const isBytes = (given: unknown): boolean => ArrayBuffer.isView(given) || given instanceof ArrayBuffer;

/** Whether something is an image in any form. */
export function isImage(given: unknown): boolean {
  return isMedium(given) || isDraft(given) || isVolumes(given) || isBytes(given);
}

function remedyFor(given: unknown, wantsDraft: boolean): string {
  const pass = (medium: string): string => `pass ${wantsDraft ? `new Draft(${medium})` : medium}`;
  if (has(given, "then")) return "await it first";
  if (has(given, "drafts")) return wantsDraft ? "pass its drafts" : "pass the medium of each of its drafts";
  if (isVolumes(given)) return pass("volumes.media[0]");
  if (has(given, "image", "summary")) return pass("openImage(imageBytes(created.image))");
  if (isDraft(given)) return pass("draft.medium");
  if (isMedium(given)) return pass("medium");
  if (has(given, "kind")) return pass("openImage(imageBytes(image))");
  if (isBytes(given)) return pass("openImage(bytes)");
  return wantsDraft
    ? "take it from editImageFiles, or pass new Draft(medium)"
    : "open it with openImage or openImageFile";
}

export function mediumArgument<Given>(what: string, given: Given): Given {
  return isMedium(given) ? given : refuseArgument(what, `a Medium (${remedyFor(given, false)})`, given);
}

export function draftArgument<Given>(what: string, given: Given): Given {
  return isDraft(given) ? given : refuseArgument(what, `a Draft (${remedyFor(given, true)})`, given);
}

export function imageArgument<Given>(what: string, given: Given): Given {
  if (isDraft(given) || isMedium(given)) return given;
  return refuseArgument(what, `a Draft or a Medium (${remedyFor(given, false)})`, given);
}

export function checkTape(what: string, given: Medium): void {
  if (mediumArgument(what, given).kind !== "tape") throw new UsageError(`${what} must be a tape, unlike ${given.name}`);
}

/** One image or several, as a list. `check` is one of the three above. */
export function imageList<Given>(
  call: string,
  given: Given | readonly Given[],
  check: (what: string, given: Given) => Given,
): Given[] {
  return ([given].flat() as Given[]).map((image) => check(`the image of ${call}`, image));
}

/** Bytes in any form, or a source of them. */
export function sourceArgument(what: string, given: unknown): ByteSource {
  if (isBytes(given)) return memorySource(bytesArgument(what, given));
  if (has(given, "size", "read")) return given as ByteSource;
  const remedy = typeof given === "string" ? " (for a path, use openImageFile)" : "";
  return refuseArgument(what, `a Uint8Array or a ByteSource${remedy}`, given);
}
