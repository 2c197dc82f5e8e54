import { dumpOf } from "../../../formats/api/dump.ts";
import { openMedia, type Subject } from "./images.ts";
import { nameParts, outputOf, type OnProgress, type Outcome } from "./outcome.ts";

export interface DumpRequest {
  readonly subject: Subject;
  /** The position of the image in its set. */
  readonly volume?: number;
  readonly spans?: boolean;
}

/** The JSON of a whole image. */
export async function saveDump({ subject, volume = 0, spans }: DumpRequest, onProgress: OnProgress): Promise<Outcome> {
  const medium = (await openMedia(subject))[volume];
  const { name, payload, wrapping } = medium;
  const dump = { spans, onProgress: (done: number) => onProgress(done / payload.size) };
  const { volumes, chunks, warnings } = dumpOf(medium, subject.reading.options, dump);
  const output = outputOf(nameParts(name)[0], ".json", chunks);
  return {
    outputs: [output],
    remarks: {
      warnings,
      notes: wrapping === undefined ? [] : ["the dump is of the image itself, without its wrapper"],
      findings: volumes.findings,
      provisional: volumes.provisional,
    },
  };
}
