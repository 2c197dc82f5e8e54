// A record size that the user knows, and a file's label has lost.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import { fileLabel } from "../layouts/labels.ts";
import { rules } from "../rules.ts";
import { amend } from "../volume/labels.ts";
import type { Pack } from "../volume/pack.ts";
import { textPast, wholeRecords } from "../volume/records.ts";
import { LONGEST_RECORD, sectorsPerRecord } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import { usableIndexes, type SurveyedFile } from "../volume/surveyed.ts";
import { indexFaults } from "./indexes.ts";

export const REPAIR_SETTINGS: OptionDeclarations = {
  file: { meaning: "The file that --record-length is for" },
  recordLength: { meaning: "The record length that the file should have", minimum: 1, maximum: LONGEST_RECORD },
};

function straysFrom(pack: Pack, file: SurveyedFile): boolean {
  const faults = usableIndexes(file).flatMap((index) => indexFaults(pack, file, index));
  return faults.some(({ rule }) => rule === rules.indexPointer);
}

/** Why a file's sectors do not bear a record size out; undefined if they do. */
function objectionTo(pack: Pack, file: SurveyedFile, recordSize: number): string | undefined {
  const { data, label } = file;
  const span = sectorsPerRecord(recordSize);
  if (data.fault === undefined && data.sectors.length % span !== 0)
    return `each would take ${span} sectors, and it has ${data.sectors.length}`;
  for (const { number, sectors } of wholeRecords(data.sectors, span)) {
    const reach = textPast(pack, sectors, recordSize);
    if (reach > 0) return `record ${number} would have text up to column ${reach}`;
  }
  const keyEnds = usableIndexes(file).map((index) => index.label.keyDisplacement + index.label.keyLength);
  if (keyEnds.some((end) => end > recordSize)) return `a key reaches column ${Math.max(...keyEnds)}`;
  const isWorse = straysFrom(pack, { ...file, label: { ...label, recordSize } }) && !straysFrom(pack, file);
  return isWorse ? "its index would lead into the middle of records" : undefined;
}

/** Takes the user's word for a record size, if the file's sectors bear it out. */
export function takeStatedSize(surveys: readonly Survey[], repairs: Repairs, settings: Settings): void {
  if (settings.recordLength === undefined) throw new UsageError("--file goes with --record-length");
  const all = surveys.flatMap(({ pack, files }) => files.map((file) => ({ pack, file })));
  const unsized = all.filter(({ file }) => file.label.isSizeGuessed);
  const typed = settings.file?.toString() ?? (unsized.length === 1 ? unsized[0].file.name : undefined);
  if (typed === undefined) throw new UsageError("give --file with --record-length, to say which file it is for");
  const full = typed.includes(".") ? typed : `${surveys[0].pools.at(0)?.label.name}.${typed}`;
  const { pack, file } = findByName("file", full, all, (own) => own.file.name);
  const recordSize = Number(settings.recordLength);
  const objection = objectionTo(pack, file, recordSize);
  if (objection !== undefined)
    throw new InputError(`${file.name} cannot have records of ${recordSize} characters: ${objection}`);
  repairs.mend(rules.label, `set the record size of ${file.name} to ${recordSize}, as given`, () =>
    amend(pack, file.label.sector, fileLabel, { recordSize }),
  );
}
