// Puts a record format back into the VTOC: one that the user states, or that the status bytes show.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import { plural } from "../../../codecs/wording.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Rule } from "../../media/findings.ts";
import { rules } from "../rules.ts";
import { BY_THE_SECTOR, guessedFormat } from "../volume/assemble.ts";
import {
  extentUnit,
  formatFault,
  hasStatusBytes,
  isOrganisation,
  LARGEST_BLOCKING,
  LONGEST_X_RECORD,
  sameFormat,
  type Organisation,
  type RecordFormat,
} from "../volume/blocking.ts";
import { ExtentFile } from "../volume/extent-file.ts";
import { placementFault } from "../volume/faults/vtoc.ts";
import { iFileName } from "../volume/names.ts";
import { likelihood } from "../volume/slots.ts";
import type { Store } from "../volume/store.ts";
import { wipedSlots } from "../volume/wiped.ts";
import { checkLostRecords, hidesRecords } from "./lost-records.ts";
import { checkStatuses, takeCensus } from "./statuses.ts";

export const REPAIR_SETTINGS: OptionDeclarations = {
  file: {
    meaning:
      "The file that --blocking and --record-length are for; with --accept-loss alone, one whose other volumes are lost",
  },
  blocking: { meaning: "The blocking factor that the file should have", minimum: 1, maximum: LARGEST_BLOCKING },
  recordLength: { meaning: "The record length that the file should have", minimum: 1, maximum: LONGEST_X_RECORD },
};

const FORMAT_RULES: readonly Rule[] = [
  rules.organisation,
  rules.recordLength,
  rules.blocking,
  rules.formatDiffers,
  rules.formatMisfit,
];

/** A wrong format also shows as blocks that do not fill an extent, or as too little room for the LRN. */
const SIDE_EFFECTS: readonly Rule[] = [rules.extentMisaligned, rules.lrn];

/** Inferring is slow, so a VTOC full of broken records gets it only for the first few. */
const MOST_INFERRED = 16;

/** Up to one status byte in so many may be damaged in a file that a format fits. */
const TOLERANCE = 8;

function formatText({ organisation, recordLength, blocking }: RecordFormat): string {
  return `organisation ${organisation}, records of ${recordLength} bytes, ${blocking} to a block`;
}

/** The rule that a file's format may be to blame for. Sectors that may not be the file's own prove nothing. */
function suspicionOf(store: Store, file: ExtentFile): Rule | undefined {
  checkStatuses(store, file);
  checkLostRecords(store, file);
  const isAstray =
    [rules.extentsOverlap, rules.extentMisplaced, rules.imageCut].some((rule) => file.errors.has(rule)) ||
    file.stretches.some(({ volume, entry }) => placementFault(volume, entry) !== undefined);
  return isAstray ? undefined : [...FORMAT_RULES, ...SIDE_EFFECTS].find((rule) => file.errors.has(rule));
}

/** Why a file's sectors do not bear a format out; undefined if they do. */
function objectionTo(format: RecordFormat, { parts, stretches }: ExtentFile): string | undefined {
  const illegal = formatFault(format);
  if (illegal !== undefined) return illegal.reason;
  const odd = stretches.find(({ entry }) => entry.length % extentUnit(format) !== 0);
  if (odd !== undefined)
    return `its blocks would not fill the ${odd.entry.length} sectors of extent ${odd.entry.extent}`;
  if (!hasStatusBytes(format.organisation)) return undefined;
  const trial = new ExtentFile(parts, format);
  const { used, wrong } = takeCensus(trial);
  if (wrong.count * TOLERANCE > used)
    return `${plural(wrong.count, "status byte")} would be neither used nor free, from record ${wrong.first}`;
  if (hidesRecords(trial)) return "its blocks hold more used records than that";
  return likelihood(parts[0].volume.disk, format, trial.head) > 0
    ? undefined
    : "no status byte lies where that puts one";
}

function writeFormat(file: ExtentFile, format: RecordFormat): void {
  for (const { volume, entry } of file.stretches) {
    // A later extent's VTOC record need not have the file's parameters.
    if (entry !== file.head && entry.recordLength === 0 && entry.blocking === 0) continue;
    for (const field of ["organisation", "recordLength", "blocking"] as const)
      if (entry[field] !== format[field]) volume.setField(entry, field, format[field]);
  }
}

/** The names of an E-file's two files show their organisations, should the VTOC have lost one. */
function organisationOf(store: Store, file: ExtentFile): Organisation {
  const code = file.doubt === undefined ? file.organisation : file.head.organisation;
  if (isOrganisation(code)) return code;
  if (file.name.startsWith(iFileName(""))) return "I";
  return store.companion(iFileName(file.name), file) === undefined ? "S" : "D";
}

function inferredFormat(store: Store, file: ExtentFile): RecordFormat | undefined {
  const organisation = organisationOf(store, file);
  const { recordLength, blocking } = file.head;
  // Nothing in an X-file shows how long its records are.
  if (organisation === "X") return { organisation, recordLength, blocking: 1 };
  if (file.doubt === undefined && objectionTo(file, file) === undefined) return file;
  return guessedFormat(file.parts[0], { organisation, recordLength, blocking });
}

function wipedCount(file: ExtentFile, format: RecordFormat): number {
  if (format.organisation !== "S") return 0;
  return wipedSlots(new ExtentFile(file.parts, format)).keys.filter((key) => key <= file.lrn).length;
}

function fileMeant(store: Store, name: Settings[string]): ExtentFile {
  if (name !== undefined) return store.named(String(name));
  const suspects = store.files.filter((file) => suspicionOf(store, file) !== undefined);
  if (suspects.length === 1) return suspects[0];
  throw new UsageError("give --file with --blocking or --record-length, to say which file they are for");
}

/** Takes the user's word for a record length or blocking factor, if the file's sectors bear it out. */
export function takeStatedFormat(store: Store, repairs: Repairs, settings: Settings): void {
  const file = fileMeant(store, settings.file);
  const rule = suspicionOf(store, file) ?? rules.formatMisfit;
  const inferred = inferredFormat(store, file);
  const shown = inferred !== undefined && objectionTo(inferred, file) === undefined ? inferred : undefined;
  const known = shown ?? file.head;
  const format = {
    organisation: organisationOf(store, file),
    recordLength: Number(settings.recordLength ?? known.recordLength),
    blocking: Number(settings.blocking ?? known.blocking),
  };
  const takesPadding = (): boolean => shown !== undefined && wipedCount(file, format) > wipedCount(file, shown);
  const objection =
    objectionTo(format, file) ?? (takesPadding() ? "its blocks hold fewer records than that" : undefined);
  if (objection !== undefined) {
    const instead =
      shown === undefined ? "extract --salvage says what its sectors show" : `Its sectors show ${formatText(shown)}`;
    throw new InputError(`${file.name} cannot have ${formatText(format)}: ${objection}. ${instead}`);
  }
  repairs.mend(rule, `${file.name}: set ${formatText(format)}, as given`, () => writeFormat(file, format));
}

/** Writes each format that the rest of a file's VTOC records and its status bytes give back. */
export function mendFormats(store: Store, repairs: Repairs): void {
  const suspects = store.files.flatMap((file) => {
    const rule = suspicionOf(store, file);
    return rule === undefined ? [] : [{ file, rule }];
  });
  for (const { file, rule } of suspects.slice(0, MOST_INFERRED)) {
    const format = inferredFormat(store, file);
    if (format === undefined || objectionTo(format, file) !== undefined) continue;
    const description = `${file.name}: set ${formatText(format)}, inferred from its sectors`;
    repairs.mend(rule, description, () => writeFormat(file, format));
  }
}

/** Writes the format by which each file is read, where its own is illegal and nothing proves another. */
export function settleFormats(store: Store, repairs: Repairs): void {
  for (const file of store.files) {
    const rule = FORMAT_RULES.find((own) => file.errors.has(own));
    if (rule === undefined) continue;
    const isBySector = file.doubt !== undefined && sameFormat(file, BY_THE_SECTOR);
    repairs.mend(rule, `${file.name}: set ${formatText(file)}, as it is read`, () => {
      writeFormat(file, file);
      if (isBySector) file.indexes = 0;
      // On opening, a misfit shows only through an LRN that lies past the end.
      if (isBySector || rule === rules.formatMisfit) file.lrn = file.capacity;
    });
  }
}
