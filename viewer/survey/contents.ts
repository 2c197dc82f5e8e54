// What an image holds, whatever its container: a hash of it all, and a line for each file.
import { HostError, PlatterError } from "../../codecs/errors.ts";
import { isoDateOf } from "../../formats/access/file-date.ts";
import { faultOfFile, lossesIn, lostByFile } from "../../formats/access/losses.ts";
import type { FileEntry } from "../../formats/access/system.ts";
import { tallied, type Tally } from "../../formats/api/account.ts";
import { fixityOf, type NewHasher } from "../../formats/api/keep/fixity.ts";
import { allSources } from "../../formats/api/sources.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { blockExtent } from "../../formats/media/blocks.ts";
import type { Finding } from "../../formats/media/findings.ts";
import type { Medium, Tape } from "../../formats/media/medium.ts";
import { chunksOf } from "../../formats/media/source.ts";
import { inChunks, rawChunks } from "../../formats/records/output/whole-records.ts";
import type { RecordSource } from "../../formats/records/source.ts";
import type { FileFacts } from "./model.ts";

/** A line of block lengths for each tape file. The tape marks that close a tape differ from program to program. */
function* blocking(tape: Tape): Generator<string> {
  const last = tape.tapeFiles.findLastIndex(({ blocks }) => blocks > 0);
  for (const { firstBlock, blocks } of tape.tapeFiles.slice(0, last + 1)) {
    for (let block = firstBlock; block < firstBlock + blocks; block++) yield `${blockExtent(tape, block).length} `;
    yield "\n";
  }
}

function* contentsOf(medium: Medium): Generator<Uint8Array> {
  yield* chunksOf(medium.payload);
  if (medium.kind === "tape") yield* inChunks(blocking(medium));
}

/** Of a disk's sectors, or of a tape's blocks and the places of its marks. Null if there are none. */
export function contentHash(medium: Medium, newHasher: NewHasher): string | null {
  return medium.payload.size === 0 ? null : fixityOf(contentsOf(medium), newHasher).sha256;
}

type Reading = Pick<FileFacts, "records" | "bytes" | "sha256" | "doubtful"> & { readonly failure?: string };

function read(source: RecordSource, newHasher: NewHasher): Reading {
  let tally: Tally = { delivered: 0, doubtful: 0 };
  try {
    const runs = tallied(source.runs({ isStreamed: true }), (final) => (tally = final));
    const { sha256, bytes } = fixityOf(rawChunks(runs), newHasher);
    return { records: tally.delivered, bytes, sha256, doubtful: tally.doubtful };
  } catch (error) {
    if (!(error instanceof PlatterError) || error instanceof HostError) throw error;
    return { records: null, bytes: null, sha256: null, doubtful: null, failure: error.message };
  }
}

/** A fault of the whole volume may concern any file, so it is named where a file has none of its own. */
function problemOf(name: string, files: readonly FileEntry[], faults: readonly Finding[]): string | null {
  const own = faultOfFile(name, files, faults);
  return (own ?? faults.find(({ file, severity }) => file === undefined && severity === "error"))?.message ?? null;
}

/** `checked` is all that `validate` gives, the gravest first. */
export function catalogueOf(volumes: Volumes, checked: readonly Finding[], newHasher: NewHasher): FileFacts[] {
  const readings = allSources(volumes, false).map((source) => ({ source, ...read(source, newHasher) }));
  // Reading finds, file by file, what a check says once for the volume.
  const findings = [...checked, ...volumes.findingsMet];
  const lost = lostByFile(findings, volumes.files);
  const faults = [...lossesIn(findings), ...findings].filter(({ severity }) => severity !== "note");
  return readings.map(({ source: { name, file }, failure, ...figures }) => ({
    name,
    organisation: file?.organisation ?? null,
    date: (file && isoDateOf(file)) ?? null,
    ...figures,
    lost: lost.get(name) ?? 0,
    problem: failure ?? problemOf(name, volumes.files, faults),
    partOf: file?.partOf ?? null,
  }));
}
