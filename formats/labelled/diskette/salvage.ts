// Finds data sets without trusting the index track: by the labels that survive, and then by the sectors alone.
import { concatBytes, isFilledWith } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { likelyCharset } from "../../access/no-system.ts";
import type { Settings, VolumeSet } from "../../access/system.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import type { Disk, Medium } from "../../media/medium.ts";
import { chains, holdsData, partOf, partsOn, type DataSetPart } from "./data-set.ts";
import { addressOf, CYLINDERS, formatOfSize, INDEX_TRACK, SLOT } from "./kinds.ts";
import { dataSetLabel } from "./layouts.ts";
import { formatFields, LONGEST_RECORD, unusedBytesField } from "./new-format.ts";
import { formatOf, organisationOf } from "./records.ts";
import { rules } from "./rules.ts";
import { dividedByLength, isText, likelyFormat, writtenRuns } from "./runs.ts";
import { sectorsOf, type Sector } from "./sectors.ts";
import { DisketteSet } from "./set.ts";
import { Diskette, identifierAt, labelCodeOf } from "./volume.ts";

const INDEX_BYTES = INDEX_TRACK.sectors * SLOT;
/** 128 random bytes have about 101 values, and hardly ever as few as this. */
const MOST_VALUES = 80;
const SECTORS_GLANCED = 256;
/** Drives that read by address, or leave out the spares, give fewer cylinders. */
const FEWEST_CYLINDERS = 74;

interface Survey {
  readonly diskette: Diskette;
  readonly live: readonly DataSetPart[];
  readonly deleted: readonly DataSetPart[];
  readonly runs: readonly (readonly Sector[])[];
  readonly hasLabels: boolean;
}

/** The code of any label that is left on the index track. */
function survivingCode(disk: Disk): Charset | undefined {
  const offsets = Array.from({ length: INDEX_TRACK.sectors }, (_, sector) => sector * SLOT);
  const hasLabel = (charset: Charset): boolean =>
    offsets.some((offset) => /^(VOL1|[HD]DR1|ERMA)$/.test(identifierAt(disk, offset, charset)));
  return labelCodeOf(disk) ?? [ebcdic037, iso646].find(hasLabel);
}

function isEightInch({ geometry, payload }: Disk): boolean {
  if (geometry === undefined) return formatOfSize(payload.size) !== undefined;
  const { cylinders, firstTrack = geometry } = geometry;
  const hasIndexTrack = firstTrack.sectors === INDEX_TRACK.sectors && firstTrack.sectorSize === SLOT;
  return hasIndexTrack && cylinders >= FEWEST_CYLINDERS && cylinders <= CYLINDERS;
}

function surveyed(disk: Disk, { charset }: Settings): Survey | undefined {
  const code = survivingCode(disk);
  if (code === undefined ? !isEightInch(disk) : disk.payload.size < INDEX_BYTES) return undefined;
  const labelled = new Diskette(disk, code ?? ebcdic037);
  const live = partsOn(labelled, "HDR1").filter((part) => part.fault === undefined || holdsData(part));
  const meets = (one: DataSetPart, other: DataSetPart): boolean =>
    Math.max(one.extent.offset, other.extent.offset) < Math.min(one.endOfData, other.endOfData);
  const deleted = partsOn(labelled, "DDR1").filter(
    (part) => holdsData(part) && part.fault === undefined && !live.some((other) => meets(part, other)),
  );
  const isClaimed = (offset: number): boolean =>
    [...live, ...deleted].some(({ extent, endOfData }) => offset >= extent.offset && offset < endOfData);
  const runs = writtenRuns(sectorsOf(labelled), isClaimed);
  if (code !== undefined) return { diskette: labelled, live, deleted, runs, hasLabels: true };
  const sample = concatBytes(
    runs
      .flat()
      .slice(0, SECTORS_GLANCED)
      .map(({ bytes }) => bytes),
  );
  const diskette = new Diskette(disk, charset === undefined ? likelyCharset(sample) : charsetNamed(String(charset)));
  return { diskette, live, deleted, runs, hasLabels: false };
}

/**
 * Other systems use these diskettes too. So with no label left, the index track must be wiped or unreadable, or else
 * the data must look like IBM's: text that is in EBCDIC, or is padded with zeroes.
 */
function isConvincing({ diskette: { disk, charset }, runs, hasLabels }: Survey, isAskedFor: boolean): boolean {
  const sectors = runs.flat().filter(({ used }) => used > 0);
  const isMost = (test: (sector: Sector) => boolean): boolean => 2 * sectors.filter(test).length > sectors.length;
  if (hasLabels) return true;
  if (!isMost(({ bytes }) => new Set(bytes.subarray(0, SLOT)).size <= MOST_VALUES)) return false;
  if (isAskedFor || isFilledWith(disk.payload.read(0, INDEX_BYTES), 0)) return true;
  return isMost(
    (sector) => isText(sector, charset) && (charset.space !== iso646.space || sector.used < sector.bytes.length),
  );
}

/** The used bytes of a run's last block, as far as whole records show them. */
function lastBlockOf(run: readonly Sector[], { kind, isSpanned, blockLength, recordLength }: RecordFormat): number {
  const { used } = run[run.length - 1];
  if (kind !== "F" || (!isSpanned && recordLength === blockLength)) return blockLength;
  const before = isSpanned ? (run.length - 1) * blockLength : 0;
  return Math.min(blockLength, Math.ceil((before + used) / recordLength) * recordLength - before);
}

/** A run as the label that it might have had describes it. */
function partOfRun(diskette: Diskette, run: readonly Sector[], name: string, given: number | undefined): DataSetPart {
  const { geometry, charset } = diskette;
  const format = likelyFormat(run, charset, given);
  const [{ index: first, offset }, { index: last }] = [run[0], run[run.length - 1]];
  const fields = {
    ...formatFields(format, diskette),
    name,
    first: addressOf(geometry, first),
    last: addressOf(geometry, last),
    endOfData: addressOf(geometry, last + 1),
    unusedBytes: unusedBytesField(lastBlockOf(run, format), format.blockLength),
  };
  return partOf(diskette, { offset, label: dataSetLabel.decode(dataSetLabel.encode(fields)) });
}

function guessText(part: DataSetPart, { hasLabels }: Survey, settings: Settings, isGiven: boolean): string {
  const { label, extent, diskette, recordLength, kind } = part;
  const sectors = plural(extent.length / diskette.geometry.sectorSize, "sector");
  const length = kind === "F" ? ` of ${recordLength} bytes` : "";
  const records = `records${length}, format ${organisationOf(formatOf(part))}`;
  const isCharsetGuessed = !hasLabels && settings.charset === undefined;
  const guessed = [...(isGiven ? [] : ["--record-length"]), ...(isCharsetGuessed ? ["--charset"] : [])];
  const reading = `read as ${records}${isCharsetGuessed ? `, in ${diskette.charset.name}` : ""}`;
  const overrides = guessed.length === 0 ? "" : `; that is a guess, which ${guessed.join(" or ")} overrides`;
  return `${label.name} is a made-up name for ${sectors} from ${label.first}, ${reading}${overrides}`;
}

function givenLength({ recordLength, layoutLength }: Settings): number | undefined {
  const length = Number(recordLength ?? layoutLength) || undefined;
  if (length === undefined || length <= LONGEST_RECORD) return length;
  throw new UsageError(
    `a record on a diskette has up to ${LONGEST_RECORD} bytes; give a smaller --record-length, or none`,
  );
}

export function salvage(media: readonly Medium[], settings: Settings): VolumeSet | undefined {
  const surveys = media.flatMap((medium) => (medium.kind === "disk" && surveyed(medium, settings)) || []);
  if (surveys.length < media.length) return undefined;
  if (!surveys.some((survey) => isConvincing(survey, settings.recordLength !== undefined))) return undefined;
  const given = givenLength(settings);
  const found = surveys
    .flatMap((survey) =>
      survey.runs.flatMap((run) => dividedByLength(run, survey.diskette.charset)).map((run) => ({ survey, run })),
    )
    .map(({ survey, run }, index) => {
      const name = `FOUND-${String(index + 1).padStart(3, "0")}`;
      return { survey, part: partOfRun(survey.diskette, run, name, given) };
    });
  const deleted = surveys.flatMap((survey) => survey.deleted);
  const set = new DisketteSet(
    surveys.map(({ diskette }) => diskette),
    { live: chains(surveys.flatMap(({ live }) => live)), deleted, found: found.map(({ part }) => part) },
    settings,
  );
  for (const { diskette, offset, label } of deleted) {
    const message = `${label.name} is found by a deleted label, so other data may have been written over it`;
    set.findings.add(rules.salvagedDeleted, diskette.disk, offset, message, { cause: offset });
  }
  for (const { survey, part } of found) {
    const message = guessText(part, survey, settings, given !== undefined);
    set.findings.add(rules.salvagedRun, part.diskette.disk, part.offset, message, { file: part.label.name });
  }
  return set;
}
