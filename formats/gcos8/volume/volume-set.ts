import { iso646 } from "../../../codecs/charsets.ts";
import type { RecordRun, Selection } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import type { FileEntry, Settings, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { RULES } from "../checks/rules.ts";
import { continuesRecord, segmentsOf } from "./blocks.ts";
import { detect, framingsOf } from "./detect.ts";
import { scoreOf, type Framing } from "./framing.ts";
import { recordsOf } from "./records.ts";
import { regionsOf } from "./regions.ts";
import type { StoredFile } from "./stored-file.ts";

/** The media codes of the first block's records, which is as much as listing reads. */
function mediaOf(framing: Framing): string {
  const [block] = framing.blocks();
  const starts = (block === undefined ? [] : segmentsOf(block)).filter((segment) => !continuesRecord(segment));
  const names = starts.flatMap(({ control: { length, media } }) => (length === 0 ? [] : [media.name ?? media.code]));
  return [...new Set(names)].filter((name) => name !== "header").join(", ");
}

function entryOf({ name, framing }: StoredFile): FileEntry {
  const { extent, tapeFile, archivedAs } = framing;
  return {
    name,
    aliases: archivedAs === undefined ? undefined : [archivedAs],
    organisation: "SSF",
    recordLength: 0,
    bytes: extent.length,
    details: { media: mediaOf(framing), ...(tapeFile && { tapeFile }), ...(archivedAs && { archivedAs }) },
  };
}

/** Files in standard system format. The format has no names, so they are FILE1, FILE2 and so on through the set. */
export class StandardFiles implements VolumeSet {
  readonly charset = iso646;
  readonly findings = new Findings();
  readonly provisional = new Set<string>();
  readonly volumes: readonly VolumeSummary[];
  readonly files: readonly FileEntry[];
  readonly #stored = new Map<string, StoredFile>();
  /** A file is read for its records, its regions and its check, and each fault counts once. */
  readonly #reported = new Set<string>();

  constructor(
    private readonly media: readonly Medium[],
    settings: Settings,
  ) {
    this.volumes = media.map((medium) => this.#mount(medium, settings));
    this.files = [...this.#stored.values()].map(entryOf);
  }

  records({ name }: FileEntry, { deleted }: Selection): Iterable<RecordRun> {
    const file = this.#stored.get(name);
    return file === undefined || deleted === true ? [] : recordsOf(file);
  }

  *regions(volume: number): Generator<Region> {
    for (const file of this.#stored.values()) if (file.medium === this.media[volume]) yield* regionsOf(file);
  }

  check(): void {
    for (const file of this.#stored.values()) for (const record of recordsOf(file)) void record;
  }

  #mount(medium: Medium, settings: Settings): VolumeSummary {
    const { packing, blocks } = detect(medium, settings);
    let description = "no blocks";
    for (const framing of framingsOf(medium, packing)) {
      description = framing.description;
      // With no sound block anywhere, the user has overridden detection and gets whatever can be read.
      if (blocks === 0 || scoreOf(framing) > 0) this.#add(medium, framing);
      else {
        const message = `tape file ${framing.tapeFile} is not in standard system format, so it is not listed`;
        this.findings.add(RULES.foreign, medium, framing.extent.offset, message, { cause: framing.tapeFile });
      }
    }
    return {
      name: "",
      description: `standard system format, ${description}, ${packing.name}`,
      details: { packing: packing.name },
    };
  }

  #add(medium: Medium, framing: Framing): void {
    const name = `FILE${this.#stored.size + 1}`;
    const report: StoredFile["report"] = (rule, offset, message) => {
      const key = `${name} ${rule.id} ${offset}`;
      if (!this.#reported.has(key)) this.findings.add(rule, medium, offset, `${name}: ${message}`, { file: name });
      this.#reported.add(key);
    };
    this.#stored.set(name, { name, medium, framing, report });
  }
}
