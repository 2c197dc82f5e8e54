import { InputError } from "../../../codecs/errors.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { rules } from "../rules.ts";
import { append, joined, readChain, unlink } from "../volume/chains.ts";
import { enterFile } from "../volume/directory.ts";
import { readIndexLabel } from "../volume/labels.ts";
import { isFill, withoutFill } from "../volume/loose-chains.ts";
import { nameAfterSector } from "../volume/names.ts";
import { Pack } from "../volume/pack.ts";
import { textPast } from "../volume/records.ts";
import { DATA, END, sectorsPerRecord } from "../volume/sectors.ts";
import { reindex } from "../volume/store.ts";
import { COPY_STEP, Survey } from "../volume/survey.ts";
import { recordsOf, type SurveyedFile, type SurveyedPool } from "../volume/surveyed.ts";
import { lostSectors, packFaults, recordFaults } from "./contents.ts";
import { indexFaults } from "./indexes.ts";
import { directoryFault } from "./losses.ts";
import { straysOf } from "./lost-files.ts";
import { isTangled, mendChains, siftFreeLists } from "./mend-chains.ts";
import { adoptFiles, adoptPools, mendLabels, mendVolumeLabel } from "./mend-labels.ts";
import { takeStatedSize } from "./stated-size.ts";

type Step = (survey: Survey, repairs: Repairs) => void;

/** Nothing records which pool a lost sector was in. Pools are cut off in stretches, so its neighbour's is the best guess. */
function poolsBySector({ pack, pools }: Survey): SurveyedPool[] {
  const found = new Array<SurveyedPool>(pack.count);
  for (const pool of pools) {
    const chains = [pool.directory, pool.free, ...pool.files.map((file) => file.data)];
    for (const sector of [pool.label.sector, ...chains.flatMap((chain) => chain.sectors)]) found[sector] = pool;
  }
  for (let sector = 0; sector < pack.count; sector++) found[sector] ??= found[sector - 1] ?? pools[0];
  return found;
}

/** Frees lost sectors that were never used, and makes a file of each lost chain that holds anything. */
function gatherLostSectors(survey: Survey, repairs: Repairs): void {
  const { pack, pools, tracer } = survey;
  const poolOf = poolsBySector(survey);
  const unused = new Map(pools.map((pool) => [pool, [] as number[]]));
  const kept: (readonly number[])[] = [];
  for (const chain of tracer.links.chainsAmong(lostSectors(survey))) {
    const used = withoutFill(chain, (sector) => isFill(pack.read(sector), 0));
    // Other pools are cut from the front of the default pool, which keeps the end of the pack.
    const home = chain.at(-1) === pack.count - 1 ? pools[0] : poolOf[chain[0]];
    for (const sector of chain.slice(used.length)) unused.get(home)?.push(sector);
    if (used.length > 0) kept.push(used);
  }
  for (const [{ label }, sectors] of unused) {
    repairs.mend(rules.lostSectors, `returned ${sectors.length} unused sectors to the free list of ${label.name}`, () =>
      append(pack, label.free, joined(pack, sectors)),
    );
  }
  const hasRoom = ({ label }: SurveyedPool): boolean => readChain(pack, label.free).sectors > 0;
  let lender = 0;
  for (const sectors of kept) {
    while (lender < pools.length && !hasRoom(pools[lender])) lender++;
    const pool = (hasRoom(poolOf[sectors[0]]) ? poolOf[sectors[0]] : pools.at(lender))?.label;
    if (pool === undefined)
      return repairs.leave(
        rules.lostSectors,
        "no sector is free for the label of a lost chain; rm a file, and repair again",
      );
    const name = nameAfterSector("L", sectors[0]);
    repairs.mend(rules.lostSectors, `kept ${sectors.length} lost sectors as the file ${pool.name}.${name}`, () => {
      const file = enterFile(pack, pool, unlink(pack, pool.free, END, 1)[0], name, DATA);
      append(pack, file.data, joined(pack, sectors));
    });
  }
}

/** Where a key and text both lie past the record size, it is the size that is wrong, and the index is the proof. */
function hasKeyPastSize(pack: Pack, file: SurveyedFile): boolean {
  const { recordSize } = file.label;
  const room = sectorsPerRecord(recordSize) * DATA;
  const isKeyPast = file.indexes.some(
    ({ label }) => label.problem !== undefined && readIndexLabel(pack, label.sector, room).problem === undefined,
  );
  return isKeyPast && recordsOf(file).some((sectors) => textPast(pack, sectors, recordSize) > 0);
}

function mendIndexes({ pack, pools }: Survey, repairs: Repairs): void {
  for (const { label: pool, files } of pools) {
    for (const file of files) {
      const isUnreadable = file.indexes.some(({ label }) => label.problem !== undefined);
      const faults = file.indexes.flatMap((index) => indexFaults(pack, file, index));
      const rule = isUnreadable ? rules.label : faults.find((fault) => fault.rule !== rules.otherLayout)?.rule;
      if (rule === undefined) continue;
      if (!repairs.acceptsLoss && hasKeyPastSize(pack, file)) {
        repairs.leave(
          rule,
          `an index shows that the record size of ${file.name} is too small; --file with --record-length corrects it, or --accept-loss drops that index`,
        );
        continue;
      }
      const dropping = isUnreadable ? ", leaving out those whose labels cannot be read" : "";
      try {
        repairs.mend(rule, `built the indexes of ${file.name} anew${dropping}`, () => reindex(pack, pool, file));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        repairs.leave(rule, `${error.message}. If the pack is not written, ${COPY_STEP}`);
      }
    }
  }
}

function explainTheRest(survey: Survey, repairs: Repairs): void {
  const faults = [...packFaults(survey), ...survey.files.flatMap((file) => [...recordFaults(survey, file)])];
  const left = new Set(faults.map(({ rule }) => rule));
  if (left.has(rules.textPastLength))
    repairs.leave(
      rules.textPastLength,
      "the text or the length may be what is wrong; --file with --record-length sets the length",
    );
  if (left.has(rules.character))
    repairs.leave(rules.character, "what the characters were cannot be known; import --update corrects a record");
  if (left.has(rules.excess)) repairs.leave(rules.excess, "bytes after the pack do no harm, and may matter");
}

/** From the top down, since each level is found through the one above. */
const STEPS: readonly Step[] = [
  mendVolumeLabel,
  (survey, repairs) => mendChains(survey, repairs, "pool"),
  adoptPools,
  (survey, repairs) => mendChains(survey, repairs, "file"),
  adoptFiles,
  (survey, repairs) => mendChains(survey, repairs, "index", "data", "free"),
  (survey, repairs) => mendChains(survey, repairs, "index", "data", "free", "entries"),
  mendLabels,
  siftFreeLists,
  gatherLostSectors,
  mendIndexes,
  explainTheRest,
];

export function repair(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  if (settings.file !== undefined || settings.recordLength !== undefined) {
    const surveys = drafts.map((draft) => new Survey(Pack.of(draft, settings)));
    const ours = surveys.filter(({ whyForeign }) => whyForeign === undefined);
    if (ours.length > 0) takeStatedSize(ours, repairs, settings);
  }
  for (const draft of drafts) {
    let survey = new Survey(Pack.of(draft, settings));
    const other = survey.whyForeign;
    if (other !== undefined) {
      const rule = survey.otherLayout === undefined ? rules.volumeLabel : rules.otherLayout;
      repairs.leave(rule, `${draft.medium.name} is left as it is, since ${other}; ${COPY_STEP}`);
      continue;
    }
    // Lost chains come back as files, which would hide from a count of records that others have not.
    const hiding = directoryFault(survey);
    if (hiding !== undefined && !straysOf(survey).areAll) repairs.giveUp(hiding.rule);
    const steps = isTangled(survey) ? STEPS : STEPS.filter((step) => step !== siftFreeLists);
    for (const step of steps) {
      const before = repairs.changes.length;
      step(survey, repairs);
      if (repairs.changes.length > before) survey = new Survey(survey.pack);
    }
  }
}
