import { UsageError } from "../../codecs/errors.ts";
import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../access/system.ts";
import { byUniqueName } from "../access/unique-names.ts";
import { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import { packFaults, recordFaults } from "./checks/contents.ts";
import { indexFaults } from "./checks/indexes.ts";
import { costedFaults } from "./checks/losses.ts";
import { salvage } from "./checks/salvage.ts";
import { rules } from "./rules.ts";
import { report, type Fault } from "./volume/faults.ts";
import { inKeyOrder, keysOf } from "./volume/indexes.ts";
import { PROVISIONAL_LAYOUT } from "./volume/labels.ts";
import { NO_LABELS } from "./volume/other-layout.ts";
import { describeCodes, Pack } from "./volume/pack.ts";
import { placedRecords } from "./volume/placement.ts";
import { recordAt } from "./volume/records.ts";
import { regionsOf } from "./volume/regions.ts";
import { SECTOR, sectorsPerRecord } from "./volume/sectors.ts";
import { Survey } from "./volume/survey.ts";
import { usableIndexes, type SurveyedFile, type SurveyedIndex } from "./volume/surveyed.ts";

function summaryOf({ pack, volume, pools, hasOurLayout }: Survey): VolumeSummary {
  const free = pools.reduce((sum, pool) => sum + pool.free.sectors.length, 0);
  const device = hasOurLayout ? `Model ${volume.model} pack` : "pack without Platter's labels";
  return {
    name: hasOurLayout ? volume.name : "",
    description: `${device}, ${pack.count} sectors of ${SECTOR} characters in ${describeCodes(pack)}`,
    capacity: pack.count * SECTOR,
    used: (pack.count - free) * SECTOR,
    details: {
      pools: pools.map(({ label, files, free }) => ({
        name: label.name,
        files: files.length,
        freeSectors: free.sectors.length,
      })),
    },
  };
}

function entryOf(name: string, survey: Survey, file: SurveyedFile): FileEntry {
  const { pack, pools } = survey;
  const { label, data } = file;
  const indexes = usableIndexes(file).map((index) => index.label);
  const sectors = file.indexes.reduce((sum, { entries }) => sum + 1 + entries.sectors.length, 1 + data.sectors.length);
  return {
    name,
    aliases: name === `${pools[0].label.name}.${label.name}` ? [label.name] : [],
    organisation: label.type,
    recordLength: label.recordSize,
    records:
      data.fault === undefined
        ? Math.floor(data.sectors.length / sectorsPerRecord(label.recordSize))
        : placedRecords(survey, file).length,
    bytes: sectors * SECTOR,
    charset: pack.charset,
    indexes: indexes.map(({ keyDisplacement: offset, keyLength: length, duplicates }) => ({
      items: [{ offset, length }],
      duplicates,
    })),
    details: indexes.length === 0 ? {} : { indexDensity: indexes.map(({ density }) => density) },
  };
}

export function openPacks(media: readonly Medium[], settings: Settings): VolumeSet {
  const surveys = media.map((medium) => new Survey(new Pack(medium, settings)));
  const others = new Map(surveys.map((survey) => [survey, survey.otherLayout]));
  const chains = [...others.values()].includes(undefined) ? undefined : salvage(media, settings);
  const findings = chains?.findings ?? new Findings();
  for (const [{ pack }, other] of others) {
    if (other === undefined) continue;
    const how = chains === undefined ? "extract --salvage reads its chains" : "its chains are read as by --salvage";
    const rule = other === NO_LABELS ? rules.volumeLabel : rules.otherLayout;
    report(findings, pack.medium, [{ rule, offset: 0, message: `${other}; ${how}` }]);
  }
  if (chains !== undefined) return chains;
  const ours = surveys.filter((survey) => others.get(survey) === undefined);
  const all = ours.flatMap((survey) => survey.files.map((file) => ({ survey, file })));
  const byName = byUniqueName(all, ({ file }) => file.name);
  const listedNames = new Map(ours.map((survey) => [survey, new Map<string | undefined, string>()]));
  for (const [name, { survey, file }] of byName) listedNames.get(survey)?.set(file.name, name);
  const checked = new Set<Survey | SurveyedFile | SurveyedIndex>();

  function say(survey: Survey, faults: Iterable<Fault>): void {
    const listed = Array.from(faults, (fault) => ({ ...fault, file: listedNames.get(survey)?.get(fault.file) }));
    report(findings, survey.pack.medium, listed);
  }

  function checkOnce(
    subject: Survey | SurveyedFile | SurveyedIndex,
    survey: Survey,
    faults: () => Iterable<Fault>,
  ): void {
    if (!checked.has(subject)) say(survey, faults());
    checked.add(subject);
  }

  function checkIndex(survey: Survey, file: SurveyedFile, index: SurveyedIndex): void {
    checkOnce(index, survey, () => indexFaults(survey.pack, file, index));
  }

  for (const survey of ours) say(survey, costedFaults(survey));

  function* records({ name }: FileEntry, selection: RecordRequest): Generator<RecordRun> {
    const found = byName.get(name);
    if (found === undefined) throw new UsageError(`${name} is not on these packs`);
    // A deleted record's sectors go back to the free list, where nothing ties them to a file.
    if (selection.deleted === true) return;
    const { survey, file } = found;
    const all = placedRecords(survey, file);
    let order: Iterable<number> = all.keys();
    if (selection.index !== undefined) {
      // LIOCS-C never adds to an index, so only the records themselves give the whole order.
      const index = usableIndexes(file)[selection.index - 1];
      checkIndex(survey, file, index);
      order = inKeyOrder(
        keysOf(
          survey.pack,
          all.map(({ sectors }) => sectors),
          index.label,
        ),
      );
    }
    const { recordSize, isSizeGuessed } = file.label;
    const guess = isSizeGuessed ? { doubt: "the record size in the file's label cannot be read" } : {};
    for (const at of order) yield recordAt(survey.pack, { ...guess, ...all[at] }, recordSize);
  }

  return {
    volumes: surveys.map(summaryOf),
    charset: surveys[0].pack.charset,
    files: [...byName].map(([name, { survey, file }]) => entryOf(name, survey, file)),
    findings,
    provisional: new Set([PROVISIONAL_LAYOUT]),
    records,
    regions: (volume) => regionsOf(surveys[volume]),
    sectorExtents: (volume, sector) =>
      (sector + 1) * SECTOR <= media[volume].payload.size ? [{ offset: sector * SECTOR, length: SECTOR }] : [],
    check(files) {
      for (const survey of ours) checkOnce(survey, survey, () => packFaults(survey));
      for (const { survey, file } of files?.flatMap(({ name }) => byName.get(name) ?? []) ?? all) {
        checkOnce(file, survey, () => recordFaults(survey, file));
        for (const index of file.indexes) checkIndex(survey, file, index);
      }
    },
  };
}
