import { openAnyhow } from "../../../formats/api/volumes.ts";
import { dumpChunks } from "../../../formats/dump/write.ts";
import { damageWarnings } from "../../../formats/media/flaws.ts";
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
  let cause = "no known label starts at offset 0";
  const volumes = openAnyhow(medium, subject.reading.options, (reason) => (cause = reason));
  const { system, set } = volumes;
  const text = dumpChunks(medium, system, set, { spans, onProgress: (done) => onProgress(done / payload.size) });
  const output = outputOf(nameParts(name)[0], ".json", text);
  const unknown = system === null ? [`the dump shows plain bytes, as ${name} holds no known system (${cause})`] : [];
  return {
    outputs: [output],
    remarks: {
      warnings: [...unknown, ...damageWarnings(medium)],
      notes: wrapping === undefined ? [] : ["the dump is of the image itself, without its wrapper"],
      findings: volumes.findings,
      provisional: volumes.provisional,
    },
  };
}
