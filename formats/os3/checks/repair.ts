import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { isLibrary } from "../library/library.ts";
import { rules } from "../rules.ts";
import { Os3VolumeSet } from "../volume-set.ts";
import { filesOn } from "../volume/files.ts";
import { runEnd, TRACK } from "../volume/geometry.ts";
import { strayLabels } from "../volume/lost-labels.ts";
import { makeWhole, REMOVE } from "../volume/remedies.ts";
import type { Section } from "../volume/section.ts";
import { WritablePack } from "../volume/writable-pack.ts";
import { mendCut } from "./mend-cut.ts";
import { mendLinks, mendNames, mendStrays, mendVolumeLabel, mendVtocExtent } from "./mend-labels.ts";
import { mendMiram } from "./mend-miram.ts";
import { mendRecordSize, takeStatedLength } from "./mend-record-length.ts";
import { mendTracks } from "./mend-tracks.ts";
import { staleCount, trackOfLostFile } from "./vtoc.ts";

const packsIn = (drafts: readonly Draft[]): WritablePack[] => drafts.map((draft) => new WritablePack(draft));

/** Each step reads the VTOC afresh, since it builds on those before. */
function mendVtoc(draft: Draft, repairs: Repairs): void {
  for (const step of [mendVolumeLabel, mendVtocExtent, mendLinks, mendStrays]) step(new WritablePack(draft), repairs);
  let pack = new WritablePack(draft);
  // A file whose table is at odds with its extents goes first, since mending it may end an overlap with a sound one.
  const isAtOdds = ({ faults }: Section): number => Number(faults.some((rule) => rule !== rules.overlap));
  for (const { labels } of pack.sections.toSorted((left, right) => isAtOdds(right) - isAtOdds(left))) {
    const changes = repairs.changes.length;
    const section = pack.sections.find((each) => each.labels[0] === labels[0]);
    if (section !== undefined) mendTracks(pack, section, repairs);
    if (repairs.changes.length > changes) pack = new WritablePack(draft);
  }
  mendNames(pack, repairs);
}

function mendCounts(packs: readonly WritablePack[], hadFault: readonly boolean[], repairs: Repairs): void {
  for (const [position, pack] of packs.entries()) {
    if (pack.fault !== undefined || staleCount(pack) === undefined || strayLabels(pack).length > 0) continue;
    if (!pack.isOwn) repairs.leave(rules.vtocCounts, `OS/3 may keep its account of ${pack.name}'s VTOC in another way`);
    // The counts of a pack with a fault are not checked, so nobody has yet been told of this loss.
    else if (hadFault[position] && !repairs.acceptsLoss && trackOfLostFile(pack) !== undefined)
      repairs.leave(
        rules.vtocCounts,
        "the count of labels shows that a file may be lost; `platter extract --salvage` looks for it, and --accept-loss gives it up",
      );
    else
      repairs.mend(rules.vtocCounts, "brought the format 4 label's account of the VTOC up to date", () =>
        pack.recount(),
      );
  }
}

function mendFiles(drafts: readonly Draft[], repairs: Repairs): void {
  const packs = packsIn(drafts);
  const [changes, left] = [repairs.changes.length, repairs.left.length];
  for (const file of filesOn(packs)) mendMiram(packs, file, repairs);
  if (repairs.changes.length === changes) return undefined;
  // A rebuilt index may show that blank slots at the end are no longer the file's. What is left is said again.
  repairs.left.length = left;
  const mended = packsIn(drafts);
  for (const file of filesOn(mended)) mendMiram(mended, file, repairs);
  return undefined;
}

/** Names a step for each file and each pack that still has an error. */
function adviseOnRest(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const set = new Os3VolumeSet(
    drafts.map(({ medium }) => medium),
    settings,
  );
  set.check();
  const errors = set.findings.list().filter(({ severity }) => severity === "error");
  const steps = repairs.acceptsLoss ? REMOVE : `--accept-loss may mend more; otherwise ${REMOVE}`;
  for (const { name, parts } of filesOn(set.packs)) {
    const isItsOwn = (file: string): boolean =>
      file === name || file === parts[0].section.label.name || file.startsWith(`${name}/`);
    const error = errors.find(({ file }) => file !== undefined && isItsOwn(file));
    const what = isLibrary({ name, parts }) ? "is a library, and Platter cannot write those" : "still has errors";
    if (error !== undefined) repairs.left.push({ rule: error.rule, reason: `${name} ${what}; ${steps}` });
  }
  for (const { rule, message, remedy = "--accept-loss goes on", files: blamed } of set.packs.flatMap(
    ({ faults }) => faults,
  ))
    if (blamed.length === 0) repairs.leave(rule, `${message}; ${remedy}`);
}

/** Mends what can be derived from the rest: the labels first, and then the files that they describe. */
export function repair(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  const tape = drafts.find(({ medium }) => medium.kind === "tape")?.medium.name;
  if (tape !== undefined)
    return repairs.leave(
      rules.dumpUnit,
      `${tape} is a dump tape; restore the pack with \`platter image ${tape} -o pack.img\`, and repair that`,
    );
  const found = packsIn(drafts);
  const cut = found.find(({ vtoc, surface }) => runEnd(vtoc) * TRACK > surface.size);
  if (cut !== undefined)
    return repairs.leave(rules.dataMissing, `${cut.name} ends inside its VTOC; ${makeWhole(cut.name)}`);
  const hadFault = found.map(({ fault }) => fault !== undefined);
  for (const draft of drafts) mendVtoc(draft, repairs);
  takeStatedLength(filesOn(packsIn(drafts)), repairs, settings);
  for (const file of filesOn(packsIn(drafts))) mendRecordSize(file, repairs);
  const packs = packsIn(drafts);
  for (const file of filesOn(packs)) mendCut(packs, file, repairs);
  mendCounts(packsIn(drafts), hadFault, repairs);
  mendFiles(drafts, repairs);
  return adviseOnRest(drafts, repairs, settings);
}
