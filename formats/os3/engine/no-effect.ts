// What OPEN and DMAPY say of the keywords that they accept and do nothing with.
import type { DeviceClass } from "../layouts/codes.ts";
import { keywordNames, type Keyword, type RibValues } from "../macro/keywords.ts";
import { whyNoEffect } from "../macro/no-effect.ts";
import { DONE, type Report } from "./outcome.ts";
import { APPLICABLE, keywordUse } from "./support.ts";

/** A file that has just been opened. */
export interface Circumstances {
  readonly device: DeviceClass;
  /** The keywords in force, with those that the label or the device has decided. */
  readonly values: RibValues;
  readonly inMemory: boolean;
  readonly hasFaults: boolean;
}

const NEED_MEMORY: readonly Keyword[] = ["BASE", "INDA", "IOA1", "ITBL", "KARG", "OTBL", "SKAD", "VARBLD"];

function whyNoBuffer(keyword: Keyword, { device, values, inMemory }: Circumstances): string | undefined {
  // On disk, a second buffer limits the imperatives, and the first gets a record for replacement.
  const isBuffer = device !== "disk" && (keyword === "IOA1" || keyword === "IOA2");
  if (!inMemory && (isBuffer || NEED_MEMORY.includes(keyword))) return "in the typed API, which has no memory";
  const concernsBuffer = isBuffer || keyword === "VARBLD" || (keyword === "IORG" && device !== "disk");
  if (concernsBuffer && values.WORK !== "NO") return "while records pass through a work area";
  const isSecond = isBuffer && keyword === "IOA2" && values.TYPEFLE !== "INOUT";
  return isSecond && typeof values.IORG !== "object" ? "without IORG, which points into the buffers" : undefined;
}

function whyNotAtOpen(keyword: Keyword, given: RibValues, file: Circumstances): string | undefined {
  const { device, values, hasFaults } = file;
  const inManual = whyNoEffect(
    keyword,
    { values: { ...given, ...values, [keyword]: given[keyword] }, indirect: new Set() },
    device,
  );
  if (inManual !== undefined) return inManual;
  const use = keywordUse(keyword, device);
  if (typeof use === "object") return `since ${use.ignored}`;
  if (keyword === "NUMREC") return "except in DMQRY";
  if (keyword === "VRFY" && !hasFaults) return "on a device that has no faults";
  if (["RCB", "INDOUT", "TYPEFLE"].includes(keyword) && given[keyword] !== values[keyword]) {
    return `since the ${device === "disk" ? "label" : "device"} has ${keyword}=${String(values[keyword])}`;
  }
  return whyNoBuffer(keyword, file);
}

function told(given: RibValues, why: (keyword: Keyword) => string | undefined): Report {
  const reasons = keywordNames.filter((name) => given[name] !== undefined).map((name) => [name, why(name)]);
  const found = reasons.filter(([, reason]) => reason !== undefined);
  return found.length === 0 ? DONE : { noEffect: Object.fromEntries(found) as Report["noEffect"] };
}

export function idleAtOpen(given: RibValues, file: Circumstances): Report {
  return told(given, (keyword) => whyNotAtOpen(keyword, given, file));
}

export function idleInApply(given: RibValues, device: DeviceClass): Report {
  const isHeeded = (keyword: Keyword): boolean => keyword === "BASE" || APPLICABLE[device].includes(keyword);
  return told(given, (keyword) => (isHeeded(keyword) ? undefined : `in DMAPY on a ${device} file`));
}
