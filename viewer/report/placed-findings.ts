// A finding names an offset in the user's file, and the page shows the payload.
import { fullMessage } from "../../formats/access/losses.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { validate } from "../../formats/api/validate.ts";
import type { Medium } from "../../formats/media/medium.ts";
import type { PlacedFinding } from "./model.ts";

const SEVERITIES = ["error", "warning", "note"];
/** Findings are grouped long before this, and those that are kept come early. */
const MOST_REMEMBERED = 100_000;

/** A medium that remembers the offsets it translates. Compressed and reordered sectors allow no other way back. */
function remembering(medium: Medium, places: Map<number, number>): Medium {
  return {
    ...medium,
    fileOffset(place) {
      const offset = medium.fileOffset(place);
      if (places.size < MOST_REMEMBERED && !places.has(offset)) places.set(offset, place);
      return offset;
    },
  };
}

/** The first byte of the payload that lies at or after an offset in the file, or else the last. */
function nearestPlace({ payload, fileOffset }: Medium, offset: number): number {
  let [low, high] = [0, payload.size - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (fileOffset(middle) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** What `validate` finds, the gravest first, each with its place in the payload. */
export function placedFindings(media: readonly Medium[], options: ReadOptions): PlacedFinding[] {
  const places = media.map(() => new Map<number, number>());
  const watched = media.map((medium, volume) => remembering(medium, places[volume]));
  return validate(watched, options)
    .map((finding) => {
      const volume = media.findIndex(({ name }) => name === finding.image);
      const medium = media[volume];
      const known = places[volume].get(finding.offset);
      const place = Math.max(0, Math.min(known ?? nearestPlace(medium, finding.offset), medium.payload.size - 1));
      const isFound = known !== undefined || (medium.payload.size > 0 && medium.fileOffset(place) === finding.offset);
      return {
        ...finding,
        message: fullMessage(finding),
        volume,
        place,
        isInFraming: !isFound && medium.container.name !== "flat",
      };
    })
    .sort((left, right) => SEVERITIES.indexOf(left.severity) - SEVERITIES.indexOf(right.severity));
}
