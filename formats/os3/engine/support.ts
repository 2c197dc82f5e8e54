import type { DeviceClass } from "../layouts/codes.ts";
import { keyKeywords, keywords, type Keyword, type RibValues } from "../macro/keywords.ts";
import type { Device } from "./assignments.ts";
import type { Request } from "./requests.ts";

/** What a device does with an imperative or a keyword. The engine goes by these tables, and so does its manual. */
export type Use = "acted on" | "refused" | { readonly ignored: string };

function uses(otherwise: Use, ...actedOn: Device[]): (device: Device) => Use {
  return (device) => (actedOn.includes(device) ? "acted on" : otherwise);
}

const everywhere = uses("acted on");
const diskOnly = uses("refused", "disk");

/** Sections 4.1.2 and 4.1.3.2: what cannot move a file's position is ignored, and the rest is refused. */
export const IMPERATIVE_USES = {
  OPEN: everywhere,
  CLOSE: everywhere,
  DMINP: uses("refused", "disk", "tape", "reader", "read-punch"),
  DMOUT: uses("refused", "disk", "tape", "punch", "read-punch", "printer"),
  DMUPD: diskOnly,
  DMDEL: diskOnly,
  DMERS: diskOnly,
  DMSEL: diskOnly,
  DMAPY: everywhere,
  DMQRY: uses({ ignored: "nothing to ask" }, "disk"),
  DMFEV: uses({ ignored: "no volumes" }, "disk", "tape"),
  "DMCTL tape motion": uses("refused", "tape"),
  "DMCTL TRUNC": uses({ ignored: "no blocks" }, "tape"),
  "DMCTL RELSE": uses({ ignored: "no blocks" }, "tape"),
  "DMCTL SK": uses({ ignored: "no forms" }, "printer"),
  "DMCTL SP": uses({ ignored: "no forms" }, "printer"),
  "DMCTL PRTOV": uses({ ignored: "no forms" }, "printer"),
  "DMCTL SS": uses({ ignored: "no stackers" }, "punch", "read-punch"),
  DMBRK: uses({ ignored: "not spooled" }, "punch", "printer"),
  DMLAB: uses("refused", "tape"),
};

export type Row = keyof typeof IMPERATIVE_USES;

export function rowOf(request: Request): Row {
  if (request.imperative !== "DMCTL") return request.imperative;
  const row = `DMCTL ${request.code}`;
  return row in IMPERATIVE_USES ? (row as Row) : "DMCTL tape motion";
}

/** Keywords that the manual lists for a device, and that have nothing to do on an image. */
const IDLE: Partial<Record<Keyword, Partial<Record<DeviceClass, string>>>> = {
  ASCII: { tape: "the table is built in" },
  CONTROL: { card: "YES is the only choice" },
  ORLP: { card: "every transfer ends at once" },
  SCSZ: { disk: "the packs have fixed sectors" },
};

export function keywordUse(keyword: Keyword, device: DeviceClass): Use {
  const ignored = keywords[keyword].devices.includes(device) ? IDLE[keyword]?.[device] : "for other devices";
  return ignored === undefined ? "acted on" : { ignored };
}

/** Appendix B.4. */
export const APPLICABLE: Readonly<Record<DeviceClass, readonly Keyword[]>> = {
  disk: ["WORK", "IORG", "IOA1", "SKAD", "MODE", "RETR", "PROC", "INDA", "KARG", "BFSZ"],
  tape: ["WORK", "IORG", "IOA1", "CLRW", "READ", "TYPEFLE"],
  card: ["WORK", "IORG"],
  printer: ["WORK", "IORG", "IOA1"],
};

export const QUERYABLE = ["NUMREC", ...keyKeywords] as const;

export function picked(values: RibValues, isWanted: (keyword: Keyword) => boolean): RibValues {
  return Object.fromEntries(Object.entries(values).filter(([keyword]) => isWanted(keyword as Keyword)));
}
