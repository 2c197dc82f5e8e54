// A worker's jobs: each opens its images, and hands them to the survey's library.
import { deflateRawSync } from "node:zlib";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { fixityOf } from "../../formats/api/keep/fixity.ts";
import { ForeignFormatError } from "../../formats/media/containers/foreign.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { chunksOf } from "../../formats/media/source.ts";
import { examineMedium, examineSet, noImage, type Examiner } from "../../viewer/survey/examine.ts";
import type { Candidate, Examined, Job, Setting } from "../../viewer/survey/jobs.ts";
import { matchVolumes } from "../../viewer/survey/match.ts";
import { nodeHasher } from "../hasher.ts";
import { withImages, type Opened } from "./open.ts";
import { writeReport } from "./report-files.ts";

function examineFile({ file, members, medium }: Opened, report: string, examiner: Examiner): Examined {
  let identity: Pick<Examined, "sha256" | "bytes"> | undefined;
  try {
    identity = fixityOf(chunksOf(file()), nodeHasher);
    const inside = members();
    if (inside === undefined) return { ...examineMedium(medium(), report, examiner), ...identity };
    return { ...noImage("unknown", "it is an archive with no files"), ...identity, members: inside };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UsageError)) throw error;
    // An empty file, one too large for any medium, or one in a format that we do not read, is no damaged image.
    const isBroken = error instanceof InputError && !(error instanceof ForeignFormatError) && identity?.bytes !== 0;
    const found = isBroken
      ? { ...noImage("errors", error.message), errors: 1, warnings: 0 }
      : noImage("unknown", error.message);
    return { ...found, ...identity };
  }
}

export function resultOf(job: Job, setting: Setting): unknown {
  const { read, output } = setting;
  const saveReport: Examiner["saveReport"] = (name, composed) => writeReport(output, name, composed);
  const examiner = { read, newHasher: nodeHasher, deflate: deflateRawSync, saveReport };
  return withImages(setting, (open) => {
    const mediumOf = (image: Candidate): Medium => open(image).medium();
    if (job.kind === "examine") return examineFile(open(job.image), job.report, examiner);
    if (job.kind === "match") return matchVolumes(job, mediumOf, read);
    return examineSet(job.images.map(mediumOf), job.report, examiner);
  });
}
