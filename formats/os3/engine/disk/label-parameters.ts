import { minimumBuffer, slotSize } from "../../layouts/slot-sizes.ts";
import { keyKeywords, type RibValues } from "../../macro/keywords.ts";
import { key } from "../../macro/operands.ts";
import { formatFault, type MiramFormat } from "../../miram/format.ts";
import { SECTOR } from "../../volume/geometry.ts";
import { halt } from "../outcome.ts";
import type { Opening } from "../site.ts";

/** For a typed program, which has no index buffer of its own. */
const USUAL_INDEX_BUFFER = 4 * SECTOR;

function indexBufferSize({ rib, inMemory }: Opening): number {
  return rib.INDS ?? (inMemory ? 0 : USUAL_INDEX_BUFFER);
}

/** Whether a RIB has the areas for index operations. Buffers are allocated if it names none. */
export function hasIndexAreas(opening: Opening): boolean {
  const { INDA, IOA1, KARG } = opening.rib;
  const hasAddresses = KARG !== undefined && (INDA !== undefined || IOA1 === undefined);
  return indexBufferSize(opening) > 0 && (hasAddresses || !opening.inMemory);
}

/** Appendix C.1, for a new file. */
export function newFormat(opening: Opening): MiramFormat {
  const { rib } = opening;
  const [variable, rcb] = [rib.RCFM?.startsWith("VAR") === true, rib.RCB === "YES"];
  const indexBlockSize = indexBufferSize(opening);
  const given = keyKeywords.map((name) => (rib[name]?.size === 0 ? undefined : rib[name]));
  const keys = given.filter((each) => each !== undefined);
  if (given.slice(0, keys.length).includes(undefined)) {
    halt("invalid specification", `KEY${given.indexOf(undefined) + 1} is left out, but a later key is given`);
  }
  const isIndexed = keys.length > 0 && indexBlockSize > 0;
  const format = {
    recordSize: typeof rib.RCSZ === "number" ? rib.RCSZ : SECTOR - Number(rcb && !variable),
    variable,
    rcb,
    keys: isIndexed ? keys : [],
    indexBlockSize: isIndexed ? indexBlockSize : 0,
    indexOnlyOutput: rib.INDOUT === "YES",
    oneVolumeMounted: rib.VMNT === "ONE",
  };
  const fault = formatFault(format);
  if (fault !== undefined) halt("invalid specification", fault);
  bufferSizeFor(format, rib);
  return format;
}

/** Appendix C.1, for an existing file. RCB, INDOUT and SCSZ come from the label whatever the RIB says. */
export function checkAgainstLabel(format: MiramFormat, opening: Opening): void {
  const { rib } = opening;
  // Keys without an index buffer are not saved, and the RIB that made a file must open it again.
  const comparesKeys = format.keys.length > 0 || indexBufferSize(opening) > 0;
  const keyPairs = (comparesKeys ? keyKeywords : []).map((name, index) => {
    const [given, kept] = [rib[name], format.keys.at(index)];
    return [name, given && (given.size === 0 ? "none" : key.text(given)), kept ? key.text(kept) : "none"] as const;
  });
  const pairs = [
    ["RCFM", rib.RCFM && (rib.RCFM.startsWith("VAR") ? "VAR" : "FIX"), format.variable ? "VAR" : "FIX"],
    ["RCSZ", rib.RCSZ, format.recordSize],
    ["VMNT", rib.VMNT ?? "NO", format.oneVolumeMounted ? "ONE" : "NO"],
    ["INDS", format.keys.length === 0 ? undefined : rib.INDS || undefined, format.indexBlockSize],
    ...keyPairs,
  ] as const;
  for (const [keyword, given, kept] of pairs) {
    if (given !== undefined && given !== kept)
      halt("label mismatch", `${keyword} is ${given}, but ${kept} in the label`);
  }
}

export function bufferSizeFor(format: MiramFormat, { BFSZ }: RibValues): number {
  const least = minimumBuffer(slotSize(format));
  if (BFSZ === undefined || (BFSZ >= least && BFSZ % SECTOR === 0)) return BFSZ ?? least;
  return halt("invalid specification", `BFSZ=${BFSZ} must be a multiple of ${SECTOR}, and at least ${least}`);
}
