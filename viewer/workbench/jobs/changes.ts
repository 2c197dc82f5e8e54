// The jobs that make a changed copy of an image. Each gives the copy with an account of it, and the page shows that first.
import { charsetNamed } from "../../../codecs/charsets.ts";
import { plural } from "../../../codecs/wording.ts";
import { parseKey } from "../../../formats/access/key-syntax.ts";
import { LossError } from "../../../formats/access/losses.ts";
import type { Settings } from "../../../formats/access/system.ts";
import { convertImage } from "../../../formats/api/convert-image.ts";
import { tossSettings } from "../../../formats/api/detect.ts";
import { repair, type RepairReport } from "../../../formats/api/repair.ts";
import { Draft } from "../../../formats/media/draft.ts";
import type { Finding } from "../../../formats/media/findings.ts";
import { containerNamed } from "../../../formats/media/open.ts";
import { convert, type ConvertedFile, type ConvertOptions } from "../../../formats/toss/changes/convert.ts";
import { percentageOf } from "../../../formats/toss/changes/load-factor.ts";
import { openMedia, type Subject } from "./images.ts";
import { nameParts, outputOf, type Outcome, type Output } from "./outcome.ts";

export interface RepairRequest {
  readonly subject: Subject;
  readonly acceptLoss?: boolean;
  /** Those that the system declares for a repair. */
  readonly settings?: Settings;
}

export interface Repaired {
  readonly report: RepairReport;
  /** None if nothing was changed. */
  readonly outputs: readonly Output[];
}

export interface ConvertRequest extends Omit<ConvertOptions, "keys" | "loadFactor" | "settings"> {
  readonly subject: Subject;
  /** As the flags spell them. */
  readonly keys?: readonly string[];
  readonly loadFactor?: string;
}

export interface Converted extends Outcome {
  readonly files: readonly ConvertedFile[];
  /** Why nothing was converted, if the loss of these was not accepted. */
  readonly losses: readonly Finding[];
}

export interface ContainerRequest {
  readonly subject: Subject;
  /** The position of the image in its set. */
  readonly volume?: number;
  readonly container: string;
}

/** Each in its own container, under a name that keeps it from being taken for the original. */
function copiesOf(drafts: readonly Draft[], suffix: string): Output[] {
  return drafts.map((draft) => {
    const { name, container } = draft.medium;
    const [stem, ending] = nameParts(name);
    return outputOf(`${stem}-${suffix}`, ending || container.endings[0], draft.chunks());
  });
}

export async function repairCopy({ subject, acceptLoss, settings }: RepairRequest): Promise<Repaired> {
  const drafts = (await openMedia(subject)).map((medium) => new Draft(medium));
  const report = repair(drafts, { ...subject.reading.options, ...settings, acceptLoss });
  return { report, outputs: report.changes.length === 0 ? [] : copiesOf(drafts, "mended") };
}

/** Turns TOSS S-files into E-files. */
export async function convertFiles({ subject, keys, loadFactor, ...request }: ConvertRequest): Promise<Converted> {
  const media = await openMedia(subject);
  const { options } = subject.reading;
  const charset = options.charset === undefined ? undefined : charsetNamed(options.charset);
  try {
    const { drafts, files, warnings, provisional } = convert(media, {
      ...request,
      keys: keys?.map((key) => parseKey(key, { charset })),
      loadFactor: percentageOf(loadFactor),
      settings: tossSettings(media, options),
    });
    const notes = files
      .filter(({ pastLrn }) => pastLrn > 0)
      .map(({ before, pastLrn }) => `${plural(pastLrn, "used record")} past the LRN of ${before.name} came along`);
    return { outputs: copiesOf(drafts, "converted"), remarks: { warnings, notes, provisional }, files, losses: [] };
  } catch (error) {
    if (!(error instanceof LossError)) throw error;
    return { outputs: [], remarks: {}, files: [], losses: error.losses };
  }
}

export async function changeContainer({ subject, volume = 0, container }: ContainerRequest): Promise<Outcome> {
  const medium = (await openMedia(subject))[volume];
  const converted = convertImage(medium, container, subject.reading.options);
  const [[stem, oldEnding], [ending]] = [nameParts(medium.name), containerNamed(container).endings];
  const output = outputOf(oldEnding.toLowerCase() === ending ? `${stem}-copy` : stem, ending, converted.chunks());
  const { warnings, notes, findings, transferred } = converted;
  return {
    outputs: [output],
    remarks: {
      warnings: [...warnings, ...(transferred?.warnings ?? [])],
      notes: transferred === undefined ? notes : [transferred.summary, ...notes],
      findings,
      provisional: transferred?.provisional,
    },
  };
}
