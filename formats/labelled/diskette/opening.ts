// Opens diskettes for a change.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { DataSet, DataSetPart } from "./data-set.ts";
import { rules } from "./rules.ts";
import { openDiskettes, type DisketteSet } from "./set.ts";

/** Warnings that mean it is not known where a sector lies, or whose it is. */
const UNSAFE: readonly string[] = [rules.badCylinder.id, rules.relocated.id];
/** The place in VOL1's `moreReserved` of the number of further cylinders that hold labels. */
const LABEL_CYLINDERS = 13;

const TO_NEW_DISKETTE =
  "`platter extract --all` gives its files, and `platter create` and `platter import` put them on a new diskette";

export function openLabels(drafts: readonly Draft[], { charset }: Settings): DisketteSet {
  return openDiskettes(
    drafts.map((draft) => draft.medium),
    { charset },
  );
}

/** For a change that needs to know which sectors are free. */
export function openForWriting(drafts: readonly Draft[], settings: Settings): DisketteSet {
  const set = openLabels(drafts, settings);
  set.checkExtents();
  const findings = [...drafts.flatMap(({ medium }) => medium.findings()), ...set.findings.list()];
  const obstacle = findings.find(({ rule, severity }) => severity === "error" || UNSAFE.includes(rule));
  if (obstacle !== undefined) {
    const { image, offset, message, rule, file } = obstacle;
    const isOfLabel = rule === rules.badExtent.id || rule === rules.overlap.id;
    const remedy = isOfLabel
      ? `try \`platter repair\`, or extract ${file} and delete it with \`platter rm\``
      : TO_NEW_DISKETTE;
    throw new InputError(`${image} is not changed, since at offset ${offset} ${message}; ${remedy}`);
  }
  const extended = set.diskettes.find(({ volumeLabel }) =>
    /[1-9]/.test(volumeLabel?.moreReserved[LABEL_CYLINDERS] ?? ""),
  );
  if (extended === undefined) return set;
  throw new InputError(
    `${extended.disk.name} is not changed, since it has labels past cylinder 0, which are not read; ${TO_NEW_DISKETTE}`,
  );
}

/** The data set that a change is for, all of which must be there. */
export function dataSetToChange(set: DisketteSet, name: string): DataSet {
  const dataSet = set.dataSetNamed(name);
  const absent: readonly string[] = [rules.otherVolume.id, rules.missingVolume.id];
  if (set.findings.list().some(({ rule, file }) => file === dataSet.name && absent.includes(rule)))
    throw new UsageError(`part of ${dataSet.name} is on a diskette that was not given; give them all`);
  return dataSet;
}

export function draftOf(drafts: readonly Draft[], { diskette }: Pick<DataSetPart, "diskette">): Draft {
  return drafts[drafts.findIndex(({ medium }) => medium === diskette.disk)];
}

export function protectionWarnings({ name, parts }: DataSet): string[] {
  const isProtected = parts.some(({ label }) => label.writeProtect === "P");
  return isProtected ? [`the label of ${name} marks it as write-protected, and that is overridden`] : [];
}
