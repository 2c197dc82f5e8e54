import { UsageError } from "../../../codecs/errors.ts";
import type { RecordRun, Selection } from "../../access/records.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { byUniqueName } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { contentFaults } from "../checks/contents.ts";
import { indexFaults } from "../checks/indexes.ts";
import { report, type Fault } from "../checks/rules.ts";
import { PROVISIONAL_LAYOUT } from "./changes.ts";
import { inKeyOrder, keysOf } from "./indexes.ts";
import { Pack } from "./pack.ts";
import { recordAt } from "./records.ts";
import { regionsOf } from "./regions.ts";
import { SECTOR, sectorsPerRecord } from "./sectors.ts";
import { recordsOf, Survey, type SurveyedFile, type SurveyedIndex } from "./survey.ts";

export function describeCodes({ charset }: Pack): string {
  return charset.name === "sixbit" ? "six-bit codes" : "ASCII";
}

function usableIndexes({ indexes }: SurveyedFile): SurveyedIndex[] {
  return indexes.filter(({ label }) => label.problem === undefined);
}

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

function entryOf(name: string, { pack, pools }: Survey, file: SurveyedFile): FileEntry {
  const { label, data } = file;
  const indexes = usableIndexes(file).map((index) => index.label);
  const sectors = file.indexes.reduce((sum, { entries }) => sum + 1 + entries.sectors.length, 1 + data.sectors.length);
  return {
    name,
    aliases: name === `${pools[0].label.name}.${label.name}` ? [label.name] : [],
    organisation: label.type,
    recordLength: label.recordSize,
    records: Math.floor(data.sectors.length / sectorsPerRecord(label.recordSize)),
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
  const findings = new Findings();
  const all = surveys.flatMap((survey) => survey.files.map((file) => ({ survey, file })));
  const byName = byUniqueName(all, ({ file }) => file.name);
  const checked = new Set<Survey | SurveyedIndex>();
  for (const survey of surveys) report(findings, survey.pack.medium, survey.faults);

  function checkOnce(subject: Survey | SurveyedIndex, { medium }: Pack, faults: () => Iterable<Fault>): void {
    if (!checked.has(subject)) report(findings, medium, faults());
    checked.add(subject);
  }

  function checkIndex({ pack }: Survey, file: SurveyedFile, index: SurveyedIndex): void {
    checkOnce(index, pack, () => indexFaults(pack, file, index));
  }

  function* records({ name }: FileEntry, selection: Selection): Generator<RecordRun> {
    const found = byName.get(name);
    if (found === undefined) throw new UsageError(`${name} is not on these packs`);
    // A deleted record's sectors go back to the free list, where nothing ties them to a file.
    if (selection.deleted === true) return;
    const { survey, file } = found;
    const all = recordsOf(file);
    let order: Iterable<number> = all.keys();
    if (selection.index !== undefined) {
      // LIOCS-C never adds to an index, so only the records themselves give the whole order.
      const index = usableIndexes(file)[selection.index - 1];
      checkIndex(survey, file, index);
      order = inKeyOrder(keysOf(survey.pack, all, index.label));
    }
    for (const at of order) yield recordAt(survey.pack.medium, at + 1, all[at], file.label.recordSize);
  }

  return {
    volumes: surveys.map(summaryOf),
    charset: surveys[0].pack.charset,
    files: [...byName].map(([name, { survey, file }]) => entryOf(name, survey, file)),
    findings,
    provisional: new Set([PROVISIONAL_LAYOUT]),
    records,
    regions: (volume) => regionsOf(surveys[volume]),
    check() {
      for (const survey of surveys) {
        checkOnce(survey, survey.pack, () => contentFaults(survey));
        for (const file of survey.files) for (const index of file.indexes) checkIndex(survey, file, index);
      }
    },
  };
}
