import { firstFew } from "../../codecs/wording.ts";
import { Findings, type Finding, type Rule } from "../media/findings.ts";
import { firstFlawFrom } from "../media/flaws.ts";
import type { Flaw, Medium } from "../media/medium.ts";
import type { Region } from "./regions.ts";
import type { VolumeSet } from "./system.ts";
import { tile } from "./tiling.ts";

const source = "The container's own marks";

export const damageRules = {
  missing: { id: "media.missing-data", severity: "error", summary: "A sector that could not be read at all", source },
  bad: { id: "media.bad-data", severity: "error", summary: "A sector or block that was read with an error", source },
  harmless: {
    id: "media.damage-in-free-space",
    severity: "warning",
    summary: "Missing or bad data in free space",
    source,
  },
} as const satisfies Record<string, Rule>;

/** What one file loses, or one structure outside any file. */
interface Cost {
  readonly region: Region;
  readonly flaws: Set<Flaw>;
  readonly records: Set<number>;
}

const MOST_RANGES = 12;

function rangesText(numbers: ReadonlySet<number>): string {
  const ranges: [first: number, last: number][] = [];
  for (const number of [...numbers].sort((left, right) => left - right)) {
    const open = ranges.at(-1);
    if (open?.[1] === number - 1) open[1] = number;
    else ranges.push([number, number]);
  }
  const shown = ranges.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return firstFew(shown, MOST_RANGES, ` and more, ${numbers.size} in all`);
}

function costText({ region, records }: Cost): string {
  if (records.size > 0)
    return `it hits record${records.size === 1 ? "" : "s"} ${rangesText(records)} of ${region.file}`;
  return region.gap === true ? `no known record lies there (${region.name})` : `it hits "${region.name}"`;
}

function costsOf(medium: Medium, regions: Iterable<Region>): Cost[] {
  const costs = new Map<string, Cost>();
  const { flaws } = medium;
  for (const region of tile(medium, regions)) {
    for (const { offset, length } of region.extents) {
      for (let at = firstFlawFrom(flaws, offset); at < flaws.length && flaws[at].offset < offset + length; at++) {
        if (flaws[at].kind === "deleted") continue;
        const key = `${flaws[at].kind} ${region.role === "free"} ${region.file ?? region.role}`;
        const cost = costs.get(key) ?? { region, flaws: new Set(), records: new Set() };
        costs.set(key, cost);
        cost.flaws.add(flaws[at]);
        if (region.record !== undefined) cost.records.add(region.record);
      }
    }
  }
  return [...costs.values()];
}

/** Reports each missing or bad sector or block, traced to the file and the records that it hits. */
function reportDamage(medium: Medium, regions: () => Iterable<Region>, findings: Findings): void {
  if (medium.flaws.every(({ kind }) => kind === "deleted")) return;
  const told = new Set<Flaw>();
  // A sector's slack is no second loss, so whatever holds data speaks first.
  const rank = ({ region }: Cost): number => (region.role === "free" ? 2 : region.gap === true ? 1 : 0);
  for (const cost of costsOf(medium, regions()).sort((left, right) => rank(left) - rank(right))) {
    const flaws = [...cost.flaws].filter((flaw) => rank(cost) === 0 || !told.has(flaw));
    for (const flaw of flaws) {
      const isMissing = flaw.kind === "missing";
      const rule =
        cost.region.role === "free" ? damageRules.harmless : isMissing ? damageRules.missing : damageRules.bad;
      const others = flaws.length > 1 ? `, as ${flaws.length === 2 ? "is 1" : `are ${flaws.length - 1}`} more` : "";
      const message =
        flaw === flaws[0] ? `${flaw.place} is ${isMissing ? "missing" : "marked bad"}${others}; ${costText(cost)}` : "";
      findings.add(rule, medium, flaw.offset, message, {
        file: cost.region.file,
        cause: `${flaw.kind} ${cost.region.role}`,
        // How many records a missing sector held is seldom known, since it held what marked them as used too.
        lost: isMissing && cost.region.role === "data" && cost.region.gap !== true ? {} : undefined,
      });
      told.add(flaw);
    }
  }
}

/** Each missing or bad sector or block of a set's media, as a finding. */
export function tracedDamage(media: readonly Medium[], set: VolumeSet): Finding[] {
  const findings = new Findings();
  for (const [index, medium] of media.entries()) reportDamage(medium, () => set.regions(index), findings);
  return findings.list();
}
