import type { Findings, Rule } from "../media/findings.ts";
import { firstFlawFrom } from "../media/flaws.ts";
import type { Flaw, Medium } from "../media/medium.ts";
import type { Region } from "./regions.ts";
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
interface Loss {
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
  const shown = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  return `${shown.join(", ")}${ranges.length > MOST_RANGES ? ` and more, ${numbers.size} in all` : ""}`;
}

function costText({ region, records }: Loss): string {
  if (records.size > 0)
    return `it hits record${records.size === 1 ? "" : "s"} ${rangesText(records)} of ${region.file}`;
  return region.gap === true ? `no known record lies there (${region.name})` : `it hits "${region.name}"`;
}

function lossesOf(medium: Medium, regions: Iterable<Region>): Loss[] {
  const losses = new Map<string, Loss>();
  const { flaws } = medium;
  for (const region of tile(medium, regions)) {
    for (const { offset, length } of region.extents) {
      for (let at = firstFlawFrom(flaws, offset); at < flaws.length && flaws[at].offset < offset + length; at++) {
        if (flaws[at].kind === "deleted") continue;
        const key = `${flaws[at].kind} ${region.role === "free"} ${region.file ?? region.role}`;
        const loss = losses.get(key) ?? { region, flaws: new Set(), records: new Set() };
        losses.set(key, loss);
        loss.flaws.add(flaws[at]);
        if (region.record !== undefined) loss.records.add(region.record);
      }
    }
  }
  return [...losses.values()];
}

/** Reports each missing or bad sector or block, traced to the file and the records that it hits. */
export function reportDamage(medium: Medium, regions: () => Iterable<Region>, findings: Findings): void {
  if (medium.flaws.every(({ kind }) => kind === "deleted")) return;
  const told = new Set<Flaw>();
  // A sector's slack is no second loss, so whatever holds data speaks first.
  const rank = ({ region }: Loss): number => (region.role === "free" ? 2 : region.gap === true ? 1 : 0);
  for (const loss of lossesOf(medium, regions()).sort((left, right) => rank(left) - rank(right))) {
    const flaws = [...loss.flaws].filter((flaw) => rank(loss) === 0 || !told.has(flaw));
    for (const flaw of flaws) {
      const isMissing = flaw.kind === "missing";
      const rule =
        loss.region.role === "free" ? damageRules.harmless : isMissing ? damageRules.missing : damageRules.bad;
      const others = flaws.length > 1 ? `, as ${flaws.length === 2 ? "is 1" : `are ${flaws.length - 1}`} more` : "";
      const message =
        flaw === flaws[0] ? `${flaw.place} is ${isMissing ? "missing" : "marked bad"}${others}; ${costText(loss)}` : "";
      findings.add(rule, medium, flaw.offset, message, {
        file: loss.region.file,
        cause: `${flaw.kind} ${loss.region.role}`,
      });
      told.add(flaw);
    }
  }
}
