import { InputError } from "../../../codecs/errors.ts";
import { LAYOUT_VERSION, MARKS, volumeLabel } from "../layouts/labels.ts";
import { rules } from "../rules.ts";
import type { Fault } from "./faults.ts";
import {
  DEFAULT_POOL_SECTOR,
  POOLS,
  readFileLabel,
  readIndexLabel,
  readPoolLabel,
  type FileLabel,
  type IndexLabel,
  type PoolLabel,
} from "./labels.ts";
import { nameAfterSector } from "./names.ts";
import { otherLayout } from "./other-layout.ts";
import type { Pack } from "./pack.ts";
import { MOST_SECTORS, SECTOR, sectorsPerRecord } from "./sectors.ts";
import { breaksOf, type Break } from "./strands.ts";
import type { SurveyedFile, SurveyedPool, TracedPack } from "./surveyed.ts";
import { Tracer, type Traced } from "./tracer.ts";

export const REPAIR_STEP = "platter repair -o writes a mended copy; add --accept-loss if it asks for that";
export const COPY_STEP = "extract --salvage reads its chains, and cp copies the files that ls shows to a new pack";

type ListedFile = Pick<SurveyedFile, "name" | "label" | "indexLabels">;

/** Gives a label that repeats an earlier one's name another. */
function distinct<Label extends PoolLabel | FileLabel>(labels: readonly Label[], letter: string): Label[] {
  const seen = new Set<string>();
  return labels.map((label) => {
    const { name, sector } = label;
    if (!seen.has(name)) return seen.add(name) && label;
    return { ...label, name: nameAfterSector(letter, sector), problem: `it repeats the name ${name}` };
  });
}

/** A pack's labels and chains as they really are, with what is wrong with them. Any bytes can be surveyed. */
export class Survey implements TracedPack {
  readonly volume: ReturnType<typeof volumeLabel.decode>;
  readonly tracer: Tracer;
  readonly pools: readonly SurveyedPool[];
  readonly files: readonly SurveyedFile[];
  /** All of them are errors, and make the pack unsafe to write. */
  readonly faults: Fault[] = [];
  readonly breaks: ReadonlyMap<Traced, Break>;
  /** Whether every sector is there and in a chain, and one chain at most is broken: then none can lack a sector. */
  readonly isAccountedFor: boolean;

  constructor(readonly pack: Pack) {
    const { name, payload } = pack.medium;
    if (pack.count < 2) {
      throw new InputError(
        `${name} ends at offset ${payload.size}; a System Ten pack has at least ${2 * SECTOR} bytes`,
      );
    }
    this.volume = volumeLabel.decode(pack.read(0));
    this.tracer = new Tracer(pack);
    this.pools = this.#tracePools();
    this.files = this.pools.flatMap((pool) => pool.files);
    this.#findFaults();
    this.breaks = breaksOf(this);
    this.isAccountedFor = !this.isCutShort && this.breaks.size <= 1 && this.tracer.loose().length === 0;
  }

  get statedSectors(): number {
    const { sectors } = this.volume;
    return Math.min(Math.max(typeof sectors === "number" ? sectors : 0, this.pack.count), MOST_SECTORS);
  }

  get isCutShort(): boolean {
    return this.statedSectors > this.pack.count;
  }

  /** How the pack differs from our layout, if that and not damage is the cause of its faults. */
  get otherLayout(): string | undefined {
    return this.faults.length === 0 ? undefined : otherLayout(this.pack);
  }

  /** Whether the pack bears either of the two labels whose places are fixed. */
  get hasOurLayout(): boolean {
    return this.volume.mark === MARKS.volume || this.pools.length > 0;
  }

  get isLaterVersion(): boolean {
    const { mark, version } = this.volume;
    return mark === MARKS.volume && typeof version === "number" && version > LAYOUT_VERSION;
  }

  /** Why the pack is neither written nor repaired, if it is not of our layout. */
  get whyForeign(): string | undefined {
    const isKnown = this.hasOurLayout && !this.isLaterVersion;
    return this.otherLayout ?? (isKnown ? undefined : "it is not in a layout that this version knows");
  }

  /** Refuses a pack that a write could harm further. */
  requireSound(): this {
    if (this.faults.length === 0) return this;
    const other = this.whyForeign;
    if (other !== undefined)
      throw new InputError(`${this.pack.medium.name} is not written, since ${other}; ${COPY_STEP}`);
    const [{ message, rule }] = this.faults;
    throw new InputError(
      `${this.pack.medium.name} has errors, so it is not written; repair it first: ${message} (${rule.id}). ${REPAIR_STEP}`,
    );
  }

  #tracePools(): SurveyedPool[] {
    const { pack, tracer } = this;
    const poolLabels = tracer.add("pool", "the list of pools", POOLS, undefined, DEFAULT_POOL_SECTOR);
    tracer.settle();
    const labels = distinct(
      poolLabels.sectors.map((sector) => readPoolLabel(pack, sector)),
      "P",
    );
    const directories = labels.map(({ name, files }) => tracer.add("file", `the directory of ${name}`, files));
    tracer.settle();
    const listed = labels.map((label, index) => this.#listFiles(label, directories[index]));
    tracer.settle();
    // Records, index entries and free sectors bear no marks, so only together do they show which has strayed.
    const files = listed.map((inPool) => inPool.map((file) => this.#addContents(file)));
    const free = labels.map((label) => tracer.add("free", `the free list of ${label.name}`, label.free));
    tracer.settle();
    return labels.map((label, at) => ({ label, directory: directories[at], free: free[at], files: files[at] }));
  }

  #listFiles(pool: PoolLabel, directory: Traced): ListedFile[] {
    return distinct(
      directory.sectors.map((sector) => readFileLabel(this.pack, sector)),
      "F",
    ).map((label) => {
      const name = `${pool.name}.${label.name}`;
      const indexLabels = this.tracer.add("index", `the list of indexes of ${name}`, label.indexes, name);
      return { name, label, indexLabels };
    });
  }

  #addContents(file: ListedFile): SurveyedFile {
    const { name, label: own, indexLabels } = file;
    const data = this.tracer.add("data", name, own.data, name);
    const indexes = indexLabels.sectors.map((sector, at) => {
      const label = readIndexLabel(this.pack, sector, own.recordSize);
      return { label, entries: this.tracer.add("entries", `index ${at + 1} of ${name}`, label.entries, name) };
    });
    return { ...file, data, indexes };
  }

  #findFaults(): void {
    const volumeFault = this.#volumeFault();
    if (volumeFault !== undefined) this.faults.push(volumeFault);
    for (const { kind, fault } of this.tracer.chains) {
      const followsFromLabel = volumeFault?.rule === rules.volumeLabel && kind === "pool";
      const followsFromCut = volumeFault?.rule === rules.cutShort && kind === "free";
      if (fault !== undefined && !followsFromLabel && !followsFromCut) this.faults.push(fault);
    }
    for (const { label } of this.pools) this.#checkLabel(label, `pool ${label.name}`);
    for (const { name, label, data, indexes } of this.files) {
      this.#checkLabel(label, name, name);
      for (const index of indexes) this.#checkLabel(index.label, index.entries.title, name);
      const span = sectorsPerRecord(label.recordSize);
      if (data.fault !== undefined || data.sectors.length % span === 0) continue;
      const message = `${name} has ${data.sectors.length} sectors, but each record takes ${span}`;
      this.faults.push({ rule: rules.partRecord, offset: label.sector * SECTOR, file: name, message });
    }
  }

  #checkLabel({ sector, problem }: PoolLabel | FileLabel | IndexLabel, title: string, file?: string): void {
    if (problem === undefined) return;
    const message = `the label of ${title}: ${problem}`;
    this.faults.push({ rule: rules.label, offset: sector * SECTOR, file, cause: sector, message });
  }

  #volumeFault(): Fault | undefined {
    const { mark, version, sectors, pools } = this.volume;
    const { count } = this.pack;
    const wrong = (message: string): Fault => ({ rule: rules.volumeLabel, offset: 0, message });
    if (!this.hasOurLayout) {
      return wrong(
        "there are no labels in Platter's provisional layout; extract --salvage reads the link chains alone",
      );
    }
    if (mark !== MARKS.volume) return wrong(`the volume label does not start with "${MARKS.volume}"`);
    if (version !== LAYOUT_VERSION) return wrong(`the volume layout's version is "${version}", not ${LAYOUT_VERSION}`);
    if (pools.first !== DEFAULT_POOL_SECTOR) return wrong(`the volume label puts the first pool at "${pools.first}"`);
    if (typeof sectors !== "number" || sectors < 2) return wrong(`the volume label gives "${sectors}" sectors`);
    if (sectors <= count) return undefined;
    const message = `the volume label gives ${sectors} sectors, but the image holds ${count}`;
    return { rule: rules.cutShort, offset: count * SECTOR - 1, message };
  }
}
