// What a survey learns of an image, or of a volume set, once it is open.
import { lossesIn, totalLost, wantsOtherVolume } from "../../formats/access/losses.ts";
import type { ReadOptions } from "../../formats/api/detect.ts";
import type { NewHasher } from "../../formats/api/keep/fixity.ts";
import { imageRules } from "../../formats/api/validate.ts";
import { openAnyhow, openVolumes, type Volumes } from "../../formats/api/volumes.ts";
import { isBare } from "../../formats/media/containers/flat.ts";
import type { Finding } from "../../formats/media/findings.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { composeReport, type ComposedReport } from "../report/compose.ts";
import type { Report } from "../report/model.ts";
import type { Deflate } from "../report/packing.ts";
import { catalogueOf, contentHash } from "./contents.ts";
import type { Examined, Health, Joined } from "./jobs.ts";
import { unexamined, type Status } from "./model.ts";

/** How to read images, and what the host lends for it. */
export interface Examiner {
  readonly read: ReadOptions;
  readonly newHasher: NewHasher;
  readonly deflate: Deflate;
  saveReport(name: string, composed: ComposedReport): void;
}

export function noImage(status: Status, reason: string): Examined {
  return { ...unexamined(status, reason), partial: [], catalogue: [] };
}

function healthOf(findings: readonly Finding[], { files }: Volumes): Health {
  const [errors, warnings] = ["error", "warning"].map((grade) => findings.filter(({ severity }) => severity === grade));
  const status = errors.length > 0 ? "errors" : warnings.length > 0 ? "warnings" : "sound";
  const reason = (lossesIn(errors).at(0) ?? errors.at(0) ?? warnings.at(0))?.message ?? null;
  return { errors: errors.length, warnings: warnings.length, lost: totalLost(findings, files), status, reason };
}

function reported(volumes: Volumes, name: string, { read, deflate, saveReport }: Examiner): Report {
  const composed = composeReport(volumes, read, { deflate });
  saveReport(name, composed);
  return composed.report;
}

export function examineMedium(medium: Medium, report: string, examiner: Examiner): Omit<Examined, "sha256" | "bytes"> {
  let refusal: string | undefined;
  const volumes = openAnyhow(medium, examiner.read, (reason) => (refusal = reason));
  if (volumes.system === null && refusal === undefined && isBare(medium))
    return noImage("unknown", "it is in no known container and holds no known system");
  const { findings } = reported(volumes, report, examiner);
  const health = healthOf(findings, volumes);
  const noSystem = findings.find(({ rule }) => rule === imageRules.noSystem.id);
  return {
    contentSha256: contentHash(medium, examiner.newHasher),
    label: medium.label ?? null,
    container: medium.container.name,
    system: volumes.system,
    volume: volumes.summaries[0].name || null,
    files: volumes.system === null ? null : volumes.files.length,
    deletedFiles: volumes.system === null ? null : volumes.deletedFiles.length,
    ...health,
    ...(noSystem !== undefined && health.status === "sound" && { status: "unknown", reason: noSystem.message }),
    report,
    fileNames: volumes.files.map(({ name }) => name),
    partial: [...new Set(findings.filter(wantsOtherVolume).map(({ file = "" }) => file))],
    catalogue: catalogueOf(volumes, findings, examiner.newHasher),
  };
}

export function examineSet(media: readonly Medium[], report: string, examiner: Examiner): Joined {
  const volumes = openVolumes(media, examiner.read);
  const { findings } = reported(volumes, report, examiner);
  const whole = healthOf(findings, volumes);
  const health = media.map((_, position) => {
    const ownFindings = findings.filter(({ volume }) => volume === position);
    const own = healthOf(ownFindings, volumes);
    if (own.status === whole.status) return own;
    return { ...own, status: whole.status, reason: `on another volume of its set: ${whole.reason}` };
  });
  return { health, catalogue: catalogueOf(volumes, findings, examiner.newHasher) };
}
