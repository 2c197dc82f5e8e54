import { deflateRawSync } from "node:zlib";
import { InputError, UsageError } from "../../codecs/errors.ts";
import { lossesIn, totalLost } from "../../formats/access/losses.ts";
import { fixityOf } from "../../formats/api/keep/fixity.ts";
import { imageRules } from "../../formats/api/validate.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { openAnyhow, openVolumes } from "../../formats/api/volumes.ts";
import { isBare } from "../../formats/media/containers/flat.ts";
import { ForeignFormatError } from "../../formats/media/containers/foreign.ts";
import type { Finding } from "../../formats/media/findings.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { chunksOf } from "../../formats/media/source.ts";
import { composeReport } from "../../viewer/report/compose.ts";
import { unexamined, type Status } from "../../viewer/survey/model.ts";
import { nodeHasher } from "../hasher.ts";
import { catalogueOf, contentHash } from "./contents.ts";
import type { Examined, Health, Job, Joined, Setting } from "./jobs.ts";
import { wantsOtherVolume } from "./match.ts";
import { withImages } from "./open.ts";
import { writeReport } from "./report-files.ts";

function noImage(status: Status, reason: string): Examined {
  return { ...unexamined(status, reason), partial: [], catalogue: [] };
}

function healthOf(findings: readonly Finding[], { files }: Volumes): Health {
  const [errors, warnings] = ["error", "warning"].map((grade) => findings.filter(({ severity }) => severity === grade));
  const status = errors.length > 0 ? "errors" : warnings.length > 0 ? "warnings" : "sound";
  const reason = (lossesIn(errors).at(0) ?? errors.at(0) ?? warnings.at(0))?.message ?? null;
  return { errors: errors.length, warnings: warnings.length, lost: totalLost(findings, files), status, reason };
}

function examineMedium(medium: Medium, report: string, setting: Setting): Omit<Examined, "sha256" | "bytes"> {
  let refusal: string | undefined;
  const volumes = openAnyhow(medium, setting.read, (reason) => (refusal = reason));
  if (volumes.system === null && refusal === undefined && isBare(medium))
    return noImage("unknown", "it is in no known container and holds no known system");
  const composed = composeReport(volumes, setting.read, { deflate: deflateRawSync });
  writeReport(setting.output, report, composed);
  const { findings } = composed.report;
  const health = healthOf(findings, volumes);
  const noSystem = findings.find(({ rule }) => rule === imageRules.noSystem.id);
  return {
    contentSha256: contentHash(medium),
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
    catalogue: catalogueOf(volumes, findings),
  };
}

export function examine({ image, report }: Job<"examine">, setting: Setting): Examined {
  return withImages(setting, (open) => {
    const { file, members, medium } = open(image);
    let identity: Pick<Examined, "sha256" | "bytes"> | undefined;
    try {
      identity = fixityOf(chunksOf(file()), nodeHasher);
      const inside = members();
      if (inside === undefined) return { ...examineMedium(medium(), report, setting), ...identity };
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
  });
}

export function joinSet({ images, report }: Job<"join">, setting: Setting): Joined {
  return withImages(setting, (open) => {
    const volumes = openVolumes(
      images.map((image) => open(image).medium()),
      setting.read,
    );
    const composed = composeReport(volumes, setting.read, { deflate: deflateRawSync });
    writeReport(setting.output, report, composed);
    const { findings } = composed.report;
    const whole = healthOf(findings, volumes);
    const health = images.map((_, position) => {
      const ownFindings = findings.filter(({ volume }) => volume === position);
      const own = healthOf(ownFindings, volumes);
      if (own.status === whole.status) return own;
      return { ...own, status: whole.status, reason: `on another volume of its set: ${whole.reason}` };
    });
    return { health, catalogue: catalogueOf(volumes, findings) };
  });
}
