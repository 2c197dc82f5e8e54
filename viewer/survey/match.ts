// Whether images belong together is for their system to say: they are validated together, and apart.
import { HostError, PlatterError } from "../../codecs/errors.ts";
import { wantsOtherVolume } from "../../formats/access/losses.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import { openVolumes } from "../../formats/api/volumes.ts";
import type { Medium } from "../../formats/media/medium.ts";
import type { Candidate, Job } from "./jobs.ts";

interface Fit {
  readonly wants: number;
  readonly errors: number;
  readonly files: number;
}

/** Undefined if the system refuses to open them together. */
function fitOf(media: readonly Medium[], read: ReadOptions): Fit | undefined {
  try {
    const volumes = openVolumes(media, read);
    const findings = volumes.check();
    const errors = findings.filter(({ severity }) => severity === "error").length;
    return { wants: findings.filter(wantsOtherVolume).length, errors, files: volumes.files.length };
  } catch (error) {
    if (error instanceof PlatterError && !(error instanceof HostError)) return undefined;
    throw error;
  }
}

/** A volume belongs if it supplies something that was wanted, or joins files, and brings no new error. */
function belongs(together: Fit, set: Fit, other: Fit): boolean {
  const isGain =
    together.wants < set.wants + other.wants || (other.wants > 0 && together.files < set.files + other.files);
  return isGain && together.errors <= set.errors + other.errors;
}

/** The paths of the image and of those others that make a set with it; none, if it stays alone. */
export function matchVolumes(
  { image, others }: Job<"match">,
  open: (image: Candidate) => Medium,
  read: ReadOptions,
): string[] {
  const nameOf = (medium: Medium): string => openVolumes(medium, read).summaries[0].name;
  const members = [open(image)];
  const waiting = new Set(others);
  let fit = fitOf(members, read);
  // A volume may fit only once a later one has come between.
  for (let before = 0; before < members.length;) {
    before = members.length;
    for (const candidate of waiting) {
      if (fit === undefined || fit.wants === 0) break;
      const other = open(candidate);
      if (members.some((member) => nameOf(member) === nameOf(other))) continue;
      const [alone, together] = [fitOf([other], read), fitOf([...members, other], read)];
      if (alone === undefined || together === undefined || !belongs(together, fit, alone)) continue;
      members.push(other);
      waiting.delete(candidate);
      fit = together;
    }
  }
  return members.length === 1 ? [] : members.map(({ name }) => name);
}
