// Finds the runs of written sectors that no label describes, and guesses how they hold records.
import { concatBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { deblock } from "../../media/labels/deblock.ts";
import type { RecordFormat } from "../../media/labels/format.ts";
import { GLANCE, likelyRecordLength } from "../../records/inference/record-length.ts";
import { unwrittenAmong, isUniform, type Sector } from "./sectors.ts";

/** A shorter period is taken for that of a field. */
const SHORTEST_RECORD = 8;

/** The runs of sectors between the formatting's fill and the claimed ones. A bad sector does not end a run. */
export function writtenRuns(sectors: readonly Sector[], isClaimed: (offset: number) => boolean): Sector[][] {
  const unwritten = unwrittenAmong(sectors);
  const runs: Sector[][] = [[]];
  for (const sector of sectors) {
    if (unwritten.has(sector) || isClaimed(sector.offset)) runs.push([]);
    else runs[runs.length - 1].push(sector);
  }
  const isSomething = ({ used }: Sector): boolean => used > 0;
  return runs
    .filter((run) => run.some(({ bytes }) => !isUniform(bytes)))
    .map((run) => run.slice(run.findIndex(isSomething), run.findLastIndex(isSomething) + 1));
}

export function isText({ bytes, used }: Sector, charset: Charset): boolean {
  return used > 0 && bytes.subarray(0, used).every((code) => charset.isPrintable(code));
}

function variableFormat(blockLength: number, charset: Charset): RecordFormat {
  return {
    kind: "D",
    isBlocked: true,
    isSpanned: false,
    blockLength,
    recordLength: blockLength,
    prefixLength: 0,
    charset,
  };
}

function holdsVariable({ bytes }: Sector, charset: Charset): boolean {
  const { segments, fault } = deblock(bytes, variableFormat(bytes.length, charset));
  return fault === undefined && segments.length > 0;
}

/** Divides a run where the blocks of text settle on another length, as they do where the next data set starts. */
export function dividedByLength(run: readonly Sector[], charset: Charset): Sector[][] {
  const kindOf = (sector: Sector | undefined): number | "variable" | undefined => {
    if (sector !== undefined && holdsVariable(sector, charset)) return "variable";
    return sector !== undefined && isText(sector, charset) ? sector.used : undefined;
  };
  const parts: Sector[][] = [[]];
  let settled: ReturnType<typeof kindOf>;
  for (const [index, sector] of run.entries()) {
    const kind = kindOf(sector);
    if (kind !== undefined && kind === kindOf(run[index + 1])) {
      if (settled !== undefined && kind !== settled) parts.push([]);
      settled = kind;
    }
    parts[parts.length - 1].push(sector);
  }
  return parts;
}

/** The blocks for a record length that the user gives. Records that leave no padding run on from sector to sector. */
function blocksOfLength(run: readonly Sector[], recordLength: number): Pick<RecordFormat, "blockLength" | "isSpanned"> {
  const sectorSize = run[0].bytes.length;
  const sectors = Math.ceil(recordLength / sectorSize);
  const ends = run.filter((_, index) => (index + 1) % sectors === 0);
  const used = (sectors - 1) * sectorSize + Math.max(1, ...ends.map((sector) => sector.used));
  const blockLength = Math.ceil(used / recordLength) * recordLength;
  const fits = blockLength <= sectors * sectorSize;
  return fits ? { blockLength, isSpanned: false } : { blockLength: sectorSize, isSpanned: true };
}

/** How a run seems to hold records. Only zeroes are ever taken for padding. */
export function likelyFormat(run: readonly Sector[], charset: Charset, given: number | undefined): RecordFormat {
  const sectorSize = run[0].bytes.length;
  const written = run.filter(({ used }) => used > 0);
  const variable = variableFormat(sectorSize, charset);
  if (given === undefined && written.every((sector) => holdsVariable(sector, charset))) return variable;
  const fixed = { ...variable, kind: "F", isBlocked: false } as const;
  const longest = Math.max(...written.map(({ used }) => used));
  if (given !== undefined) {
    const blocks = blocksOfLength(run, given);
    return { ...fixed, ...blocks, recordLength: given, isBlocked: given < blocks.blockLength };
  }
  const agree = written.filter(({ used }) => used === longest).length;
  const isEven = 2 * agree >= written.length && (agree > 1 || written.every((sector) => isText(sector, charset)));
  const blockLength = isEven ? longest : sectorSize;
  const full = written.filter((sector) => sector !== run.at(-1));
  const sample = concatBytes(full.map(({ bytes }) => bytes.subarray(0, blockLength))).subarray(0, GLANCE);
  const period = full.length > 1 ? likelyRecordLength(sample, blockLength, false) : undefined;
  const recordLength = period !== undefined && period >= SHORTEST_RECORD ? period : blockLength;
  return { ...fixed, blockLength, recordLength, isBlocked: recordLength < blockLength };
}
