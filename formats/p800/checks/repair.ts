import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Rule } from "../../media/findings.ts";
import { directoryEntry } from "../layouts/directory.ts";
import { CAPTIONS, volumeLabel } from "../layouts/label.ts";
import { DATA_SIZE, HEADER_SIZE, SECTOR_CORE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import { bitabFaults, unownedGranules } from "../volume/bitab-faults.ts";
import { contentsOf } from "../volume/contents.ts";
import { Bitab } from "../volume/disc/bitab.ts";
import { discSectors, straightened } from "../volume/disc/form.ts";
import { isDisc, type Disc } from "../volume/disc/read.ts";
import { CORE_ONLY } from "../volume/label.ts";
import {
  faultText,
  fileAtFault,
  fileName,
  liveFiles,
  type Fault,
  type StoredFile,
  type Volume,
} from "../volume/model.ts";
import { openVolume } from "../volume/open.ts";
import { copyAnew } from "../volume/remedies.ts";
import { USED_AT, withUsed } from "../volume/sectors.ts";
import { DEFAULT_USER, labelSector, wordsOf } from "../volume/structures.ts";
import { isGranuleAddress } from "../volume/table.ts";
import { DiscWriter, granulesFor } from "../volume/writer.ts";
import { allocationFaults } from "./allocation.ts";
import { giveUpEntries, giveUpNames, rewriteFiles } from "./give-up.ts";

/** More unowned granules than this are not tried one by one in a file's gap. */
const MOST_CANDIDATES = 16;

function faultOf({ faults }: Volume, ...wanted: Rule[]): Fault | undefined {
  return faults.find(({ rule }) => wanted.includes(rule));
}

function allFaults(volume: Volume): Fault[] {
  return [
    ...volume.faults,
    ...allocationFaults(volume),
    ...liveFiles(volume).flatMap((file) => contentsOf(volume, file).faults),
  ];
}

/** Whether the faults may lie in our reading of the disc, so that nothing is given up for them. */
function isMisread(disc: Disc): boolean {
  return (
    faultOf(disc, rules.pointersUnknown) !== undefined ||
    bitabFaults(disc).some(({ rule }) => rule === rules.bitabUnknown)
  );
}

/** Mends one image. Each step reads the volume afresh, since it builds on those before. */
class Repair {
  constructor(
    private readonly draft: Draft,
    private readonly repairs: Repairs,
    private readonly settings: Settings,
  ) {}

  run(): void {
    const first = this.#open();
    if (first.kind === "excerpt") return;
    const unknown = faultOf(first, rules.tablesUnknown);
    if (unknown !== undefined)
      return this.repairs.leave(unknown.rule, `${unknown.message}; ${this.#stepFor(first, unknown)}`);
    const isWholeDisc = isDisc(first) && this.draft.medium.kind === "disk" && first.form.onlyHead === undefined;
    const onDisc = (...steps: ((disc: Disc) => void)[]): void => {
      for (const step of isWholeDisc ? steps : []) {
        const volume = this.#open();
        if (isDisc(volume)) step.call(this, volume);
      }
    };
    onDisc(this.#straighten, this.#mendLabel);
    this.#mendWords(({ faults }) => faults);
    onDisc(this.#mendTables, this.#mendBitab, this.#mendDirectories);
    this.#mendWords(allFaults);
    if (this.repairs.acceptsLoss) {
      onDisc(this.#giveUp(giveUpEntries), this.#giveUp(giveUpNames), this.#giveUp(rewriteFiles), this.#mendBitab);
    }
    const last = this.#open();
    for (const fault of allFaults(last).filter(({ rule }) => rule.severity === "error")) {
      const step = this.#stepFor(last, fault);
      this.repairs.leave(fault.rule, `${faultText(fault)}; nothing else on the volume shows what is right; ${step}`);
    }
  }

  #giveUp(step: (disc: Disc, writer: DiscWriter, repairs: Repairs) => void): (disc: Disc) => void {
    return (disc) => {
      const writer = this.#writer(disc);
      if (writer !== undefined && !isMisread(disc)) step(disc, writer, this.repairs);
    };
  }

  #stepFor(volume: Volume, fault: Fault): string {
    const { name, kind } = this.draft.medium;
    if (kind === "tape")
      return `\`platter image ${name} -o disc.img\` restores it to a disc, which \`platter repair --accept-loss\` can mend`;
    const isMendable =
      isDisc(volume) && volume.form.onlyHead === undefined && this.#writer(volume) !== undefined && !isMisread(volume);
    if (!isMendable) return copyAnew(name);
    if (!this.repairs.acceptsLoss) return "--accept-loss keeps what can be read";
    const file = fileAtFault(volume, fault);
    return file === undefined
      ? copyAnew(name)
      : "`platter extract` gives what is left of the file, and `platter rm` then removes it";
  }

  #open(): Volume {
    return openVolume(this.draft.medium, this.settings);
  }

  #writer(disc: Disc): DiscWriter | undefined {
    return disc.bitab === undefined || faultOf(disc, rules.displaced) !== undefined
      ? undefined
      : new DiscWriter(this.draft, disc);
  }

  #mendWords(faultsIn: (volume: Volume) => readonly Fault[]): void {
    const volume = this.#open();
    for (const fault of faultsIn(volume)) {
      const { rule, sector, at, rightWord } = fault;
      if (rightWord === undefined || at % 2 !== 0) continue;
      const stored = volume.sectors.read(sector);
      const word = at === USED_AT && stored !== undefined ? withUsed(stored, rightWord) : rightWord;
      this.repairs.mend(rule, `${faultText(fault)}; set to ${rightWord}`, () =>
        volume.sectors.write(this.draft.payload, sector, at, wordsOf([word])),
      );
    }
  }

  #straighten(disc: Disc): void {
    if (faultOf(disc, rules.displaced) === undefined) return;
    const { payload, medium } = this.draft;
    const { size, count } = disc.sectors;
    const target = discSectors(medium, straightened(disc.form));
    const moves = Array.from({ length: count }, (_, sector) => {
      const from = disc.sectors.offsetOf(sector);
      const bytes = new Uint8Array(size);
      if (from !== undefined) bytes.set(payload.read(from, size));
      return { to: target.offsetOf(sector), bytes };
    });
    if (
      moves.some(
        ({ to, bytes }) =>
          to === undefined && !isFilledWith(bytes, bytes[HEADER_SIZE], HEADER_SIZE, HEADER_SIZE + DATA_SIZE),
      )
    ) {
      this.repairs.leave(
        rules.displaced,
        `the image is too short to hold every sector in its place; ${copyAnew(medium.name)}`,
      );
      return;
    }
    this.repairs.mend(rules.displaced, "moved every sector to its place", () => {
      for (const { to, bytes } of moves) if (to !== undefined) payload.write(to, bytes.subarray(0, payload.size - to));
    });
  }

  #mendLabel(disc: Disc): void {
    const { label, sectors, bitab, inUse, form } = disc;
    const fault = faultOf(disc, rules.labelMissing, rules.labelDamaged);
    if (fault === undefined || sectors.offsetOf(0) === undefined || sectors.medium.payload.size < SECTOR_CORE) return;
    const fields = { ...(label?.fields ?? { name: "UNNAMED", driveType: form.device.driveType }), ...CAPTIONS };
    const bytes =
      bitab === undefined
        ? labelSector(fields, Bitab.of(form.device.bitabLength, inUse))
        : volumeLabel.encode(fields, CORE_ONLY);
    const done = label === undefined ? "wrote a label with the name UNNAMED" : "restored the label's fixed fields";
    const description =
      bitab === undefined ? `${done}, and a BITAB from the files, in the provisional bit order` : done;
    this.repairs.mend(fault.rule, description, () => sectors.write(this.draft.payload, 0, 0, bytes));
  }

  /** A wrong entry has displaced a granule that BITAB still shows as allocated, or else it was never needed. */
  #mendTables(disc: Disc): void {
    const writer = this.#writer(disc);
    const broken = liveFiles(disc).filter(({ granules }) => granules[0] !== undefined && granules.includes(undefined));
    const spare = new Set(unownedGranules(disc));
    if (writer === undefined || spare.size > MOST_CANDIDATES) return;
    for (const file of broken) {
      const fault = disc.faults.find((found) => found.file === file && found.rule.severity === "error");
      const granules = mendedGranules(disc, file, [...spare], broken.length === 1);
      if (granules === undefined || fault === undefined) continue;
      for (const granule of granules) spare.delete(granule);
      this.repairs.mend(fault.rule, `${faultText(fault)}; the table now lists ${granules.join(", ")}`, () =>
        writer.writeTable(granules),
      );
    }
  }

  /** Granules that nothing owns stay allocated: they may be reserved, or bad. A table that is not understood stays too. */
  #mendBitab(disc: Disc): void {
    const fault = bitabFaults(disc).find(({ rule }) => rule === rules.granuleFree);
    const writer = this.#writer(disc);
    if (fault === undefined || writer === undefined) return;
    this.repairs.mend(fault.rule, "marked every granule in use as allocated", () =>
      writer.mark(disc.inUse, "allocated"),
    );
  }

  #mendDirectories(disc: Disc): void {
    const writer = this.#writer(disc);
    if (writer === undefined || faultOf(disc, rules.pointersUnknown) !== undefined) return;
    const unlisted = liveFiles(disc).filter(({ entry }) => entry === undefined);
    const unlocated = liveFiles(disc).filter(({ addresses }) => addresses.length === 0);
    const { entry } = unlocated[0] ?? {};
    if (entry !== undefined && unlocated.length === 1 && unlisted.length === 1) {
      const words = wordsOf(writer.pointingAt(unlisted[0].addresses[0], entry.words));
      const description = `pointed ${fileName(entry)}, the one entry with no file, at ${fileName(unlisted[0])}, the one file with no entry`;
      this.repairs.mend(rules.fileUnlocated, description, () =>
        writer.patch({ sector: entry.sector, at: entry.at + directoryEntry.offsets.words }, words),
      );
      return;
    }
    this.#restartDirectories(disc, writer);
    const directory = writer.directories.at(disc.directories.length) ?? writer.directories.at(0);
    for (const { name, type, addresses } of unlisted) {
      if (directory === undefined) break;
      const description = `entered a file that had no entry as ${directory.user}/${name}.${type}`;
      this.repairs.mend(rules.fileUnlisted, description, () =>
        writer.addEntry(directory, { name, type, words: writer.pointingAt(addresses[0]) }),
      );
    }
  }

  #restartDirectories(disc: Disc, writer: DiscWriter): void {
    if (faultOf(disc, rules.directoryLost) === undefined) return;
    const catalogued = (disc.catalogue ?? []).map(({ wholeName, words }) => ({ user: wholeName, granule: words[0] }));
    const lost = catalogued.length > 0 ? catalogued : [{ user: DEFAULT_USER, granule: writer.freeGranules()[0] }];
    for (const { user, granule } of lost) {
      const isThere = isGranuleAddress(granule) && writer.isUsable(granule);
      if (!isThere || disc.inUse.has(granule) || writer.findDirectory(user) !== undefined) continue;
      this.repairs.mend(rules.directoryLost, `started an empty directory for ${user} in granule ${granule}`, () => {
        writer.mark([granule], "allocated");
        writer.startDirectory(user, granule);
      });
    }
  }
}

/** The one list of granules with which a file that has a single gap reads without fault, if there is just one. */
function mendedGranules(
  disc: Disc,
  file: StoredFile,
  spare: readonly number[],
  isOnlyGap: boolean,
): number[] | undefined {
  const gap = file.granules.indexOf(undefined);
  const known = file.granules.filter((granule) => granule !== undefined);
  if (known.length !== file.granules.length - 1) return undefined;
  const read = (granules: number[]): ReturnType<typeof contentsOf> =>
    contentsOf(disc, { ...file, granules, addresses: granules });
  const without = read(known);
  const fitting = spare
    .map((granule) => known.toSpliced(gap, 0, granule))
    .filter((granules) => read(granules).faults.length === 0);
  if (spare.length > 0) return fitting.length === 1 && (without.isSequential || isOnlyGap) ? fitting[0] : undefined;
  const endsBeforeGap = granulesFor(without.data.length + 1) <= gap;
  return without.faults.length === 0 && (without.isSequential || endsBeforeGap) ? known : undefined;
}

export function repair(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  for (const draft of drafts) new Repair(draft, repairs, settings).run();
}
