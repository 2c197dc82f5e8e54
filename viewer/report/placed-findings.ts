// A finding names an offset in the user's file, and the page shows the payload.
import { firstReached } from "../../codecs/bisect.ts";
import { fullMessage } from "../../formats/access/losses.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { validate } from "../../formats/api/validate.ts";
import { instancesOf, type Finding, type Instance } from "../../formats/media/findings.ts";
import type { Medium } from "../../formats/media/medium.ts";
import type { PlacedFinding, PlacedInstance } from "./model.ts";

const SEVERITIES = ["error", "warning", "note"];

/** The first byte of the payload that lies at or after an offset in the file, or else the last. */
function nearestPlace({ payload, fileOffset }: Medium, offset: number): number {
  return firstReached(payload.size - 1, (at) => fileOffset(at) >= offset);
}

function placeOf(medium: Medium, { offset, isInFile }: Instance): number {
  return isInFile && medium.container.name !== "flat" ? nearestPlace(medium, offset) : offset;
}

function placed(finding: Finding, media: readonly Medium[]): PlacedFinding {
  const volume = media.findIndex(({ name }) => name === finding.image);
  const medium = media[volume];
  const [first, ...others] = instancesOf(finding);
  const place = placeOf(medium, first);
  const isData = medium.payload.size > 0 && medium.fileOffset(place) === finding.offset;
  const later = others.map((other): PlacedInstance => {
    const message = other.message === "" || other.message === finding.message ? undefined : other.message;
    return { place: placeOf(medium, other), sector: other.sector, message };
  });
  return {
    ...finding,
    message: fullMessage(finding),
    volume,
    place,
    isInFraming: first.isInFile && !isData && medium.container.name !== "flat",
    later,
  };
}

/** What `validate` finds, the gravest first, each with its places in the payload. */
export function placedFindings(media: readonly Medium[], options: ReadOptions): PlacedFinding[] {
  return validate(media, options)
    .map((finding) => placed(finding, media))
    .sort((left, right) => SEVERITIES.indexOf(left.severity) - SEVERITIES.indexOf(right.severity));
}
