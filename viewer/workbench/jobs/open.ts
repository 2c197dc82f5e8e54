import { openToShow } from "../../../formats/api/volumes.ts";
import { isBare } from "../../../formats/media/containers/flat.ts";
import type { Medium } from "../../../formats/media/medium.ts";
import { composeReport, PASSES, type ComposedReport } from "../../report/compose.ts";
import { LIMITS } from "../../report/workspace.ts";
import { openMedia, payloadSize, type Subject } from "./images.ts";
import type { OnProgress } from "./outcome.ts";

export interface Opened extends ComposedReport {
  /** For each image. */
  readonly media: readonly { readonly kind: Medium["kind"]; readonly container: string }[];
  /** It is one file with no known system, and with no more than traces of a container. */
  readonly mayBePlain: boolean;
}

/** The blobs are not compressed here, so the limit counts the image's own bytes. */
const MOST_SHOWN = 500e6;

function isInContainer(medium: Medium): boolean {
  return !isBare(medium) && medium.container.isEvident(medium.file, medium.name);
}

/** All that the report's views show. */
export async function open(subject: Subject, onProgress: OnProgress): Promise<Opened> {
  const media = await openMedia(subject);
  const { options, salvage } = subject.reading;
  const volumes = openToShow(media, options, { salvage });
  const work = PASSES * payloadSize(media);
  return {
    ...composeReport(volumes, options, {
      deflate: false,
      limits: { ...LIMITS, payload: MOST_SHOWN },
      onProgress: (done) => onProgress(done / work),
    }),
    media: media.map(({ kind, container }) => ({ kind, container: container.name })),
    mayBePlain: media.length === 1 && volumes.system === null && !isInContainer(media[0]),
  };
}
