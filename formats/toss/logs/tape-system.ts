import { iso646 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import { oneRecord, type RecordRequest, type RecordRun } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import type { FileEntry, System, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { readBlock } from "../../media/blocks.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium, Tape } from "../../media/medium.ts";
import { blocksOnTape, FUNCTION_LOG, isCertified, LOG_BLOCK, LOG_CHOICES, sealOf } from "./function-blocks.ts";
import { faultOf } from "./function-faults.ts";
import { FunctionLogReader } from "./function-reader.ts";
import { functionLogParts } from "./regions.ts";

/** The first block alone might be the damaged one. */
const BLOCKS_PROBED = 3;

/** Tapes of one function log, in the order of their writing. */
class LogTapes implements VolumeSet {
  readonly charset = iso646;
  readonly findings = new Findings();
  readonly provisional = new Set([LOG_CHOICES]);
  readonly volumes: readonly VolumeSummary[];
  readonly files: readonly FileEntry[];

  constructor(private readonly tapes: readonly Tape[]) {
    const counts = tapes.map((tape) => blocksOnTape(tape).count);
    const records = counts.reduce((sum, count) => sum + count, 0);
    this.volumes = counts.map((count) => ({ name: "", description: `function log of EDM, ${count} blocks` }));
    this.files = [
      { name: FUNCTION_LOG, organisation: "S", recordLength: LOG_BLOCK, records, bytes: records * LOG_BLOCK },
    ];
  }

  *records(_file: FileEntry, { deleted }: RecordRequest): Generator<RecordRun> {
    let number = 0;
    for (const tape of deleted === true ? [] : this.tapes) {
      const blocks = blocksOnTape(tape);
      for (let block = 1; block <= blocks.count; block++) {
        const doubt = isCertified(blocks.read(block), block) ? {} : { doubt: "the block is not certified" };
        yield oneRecord(++number, readBlock(tape, block - 1), doubt);
      }
    }
  }

  regions(volume: number): Iterable<Region> {
    const tape = this.tapes[volume];
    return functionLogParts(new FunctionLogReader(blocksOnTape(tape)), ({ block, offset, length }) => [
      { offset: tape.blockOffset(block - 1) + offset, length },
    ]);
  }

  check(): void {
    for (const tape of this.tapes) {
      const fault = faultOf(new FunctionLogReader(blocksOnTape(tape)), sealOf(tape));
      if (fault === undefined) continue;
      const offset = tape.blockOffset(Math.min(fault.block - 1, tape.blockCount));
      this.findings.add(fault.rule, tape, offset, `${FUNCTION_LOG}: ${fault.message}`, { file: FUNCTION_LOG });
    }
  }
}

function asTape(medium: Medium): Tape {
  if (medium.kind === "tape") return medium;
  throw new InputError(`${medium.name} is a disk; a function log on a disk is read as part of its TOSS volume`);
}

/** A function log on tape has no label, so it is known by its certified blocks. Its layouts and rules are TOSS's. */
export const functionLogTapeSystem: System = {
  name: "toss-log",
  title: "Philips PTS TOSS function log tape",
  layouts: [],
  rules: [],
  probe(medium) {
    if (medium.kind !== "tape") return { confidence: 0, reason: "it is not a tape" };
    const blocks = blocksOnTape(medium);
    for (let block = 1; block <= Math.min(blocks.count, BLOCKS_PROBED); block++) {
      if (isCertified(blocks.read(block), block))
        return { confidence: 1, reason: `block ${block} is a certified log block` };
    }
    return { confidence: 0, reason: `there is no certified block of ${LOG_BLOCK} bytes at offset 0` };
  },
  open: (media) => new LogTapes(media.map(asTape)),
};
