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
  type Organisation,
  type RecordFormat,
} from "../volume/blocking.ts";
import { ExtentFile } from "../volume/extent-file.ts";
import { placementFault } from "../volume/faults/vtoc.ts";
import { iFileName } from "../volume/names.ts";
import { FREE, USED } from "../volume/record-file.ts";
import { sectorsIn } from "../volume/sector-runs.ts";
import { likelihood, SPACE } from "../volume/slots.ts";
import type { Store } from "../volume/store.ts";
import { wipedSlots } from "../volume/wiped.ts";
import { checkLostRecords, hidesRecords } from "./lost-records.ts";
import { checkStatuses, takeCensus, wrongStatuses } from "./statuses.ts";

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
const SOUND_STRETCH = 3;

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

/** Whether some slots in a row are each used or formatted, as by chance they would not be. */
function hasSoundStretch(file: ExtentFile): boolean {
  let inARow = 0;
  for (let key = 1; key <= file.capacity && inARow < SOUND_STRETCH; key++) {
    const [status, record] = [file.status(key), file.read(key)];
    const isFormatted = status === FREE && record.at(-1) === SPACE;
    inARow = status === USED || isFormatted ? inARow + 1 : 0;
  }
  return inARow >= Math.min(SOUND_STRETCH, file.capacity);
}

/** A file whose format is still wrong keeps it if some slots bear it out. Otherwise it keeps only its bytes. */
export function giveUpFormats(store: Store, repairs: Repairs): void {
  for (const file of store.files) {
    const rule = suspicionOf(store, file);
    if (rule === undefined || !FORMAT_RULES.includes(rule)) continue;
    const isKnown = rule === rules.formatMisfit || file.doubt === undefined;
    if (isKnown && hasStatusBytes(file.organisation) && hasSoundStretch(file) && !hidesRecords(file)) {
      const keys = rule === rules.formatMisfit ? [...wrongStatuses(file, 1, file.capacity)] : [];
      repairs.mend(rule, `${file.name}: kept ${formatText(file)}, and freed ${plural(keys.length, "slot")}`, () => {
        writeFormat(file, file);
        for (const key of keys) file.setStatus(key, FREE);
      });
      continue;
    }
    repairs.mend(rule, `${file.name}: made it an X-file of all its sectors, since its record format is lost`, () => {
      writeFormat(file, BY_THE_SECTOR);
      file.indexes = 0;
      file.lrn = sectorsIn(file.stretches.map(({ entry }) => entry));
    });
  }
}
