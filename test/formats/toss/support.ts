import { expect } from "vitest";
import type { Image } from "../../../formats/media/draft.ts";
import { Draft, imageBytes, openImage } from "../../../formats/media/index.ts";
import { checkVolumes } from "../../../formats/toss/checks/check.ts";
import { createVolume, type NewVolume } from "../../../formats/toss/volume/create.ts";

/** An empty volume to write on. */
export function newDraft(device = "PTS6879", name = "TEST01", more: Partial<NewVolume> = {}) {
  return new Draft(openImage(imageBytes(createVolume({ device, name, ...more })), `${name}.img`));
}

/** The checker finds nothing worse than a note. */
export function expectClean(...images: Image[]) {
  expect(checkVolumes(images).filter((finding) => finding.severity !== "note")).toEqual([]);
}
