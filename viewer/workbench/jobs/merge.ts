import { mergeReads, type MergeOptions } from "../../../formats/api/merge/merge-reads.ts";
import type { MergeReport } from "../../../formats/api/merge/report.ts";
import { containerNamed } from "../../../formats/media/open.ts";
import { openMedia, type GivenImage } from "./images.ts";
import { nameParts, outputOf, type Outcome } from "./outcome.ts";

export interface MergeRequest extends Pick<MergeOptions, "to" | "sameVolume"> {
  readonly reads: readonly GivenImage[];
}

export interface Merged extends Outcome {
  readonly report: MergeReport;
}

export async function merge({ reads, to, sameVolume }: MergeRequest): Promise<Merged> {
  const media = await openMedia({ images: reads, reading: { options: {} } });
  const { report, chunks } = mergeReads(media, { to, sameVolume });
  const { warnings, notes, findings, container } = report;
  const output = outputOf(`${nameParts(media[0].name)[0]}-merged`, containerNamed(container).endings[0], chunks());
  return { report, outputs: [output], remarks: { warnings, notes, findings } };
}
