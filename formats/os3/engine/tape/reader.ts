import { equalBytes, readUint } from "../../../../codecs/bytes.ts";
import { COUNTS } from "../../../media/labels/block-numbers.ts";
import { recordOverhead } from "../../../media/labels/block.ts";
import { deblock, DIGITS } from "../../../media/labels/deblock.ts";
import type { RecordFormat } from "../../../media/labels/format.ts";
import { isAnsi, numberLength } from "../../../media/labels/label.ts";
import { BLOCK_COUNTS } from "../../../media/labels/write.ts";
import type { Report } from "../outcome.ts";
import { fromAscii } from "../records.ts";
import type { IoBuffer, Opening } from "../site.ts";
import type { OldSection } from "./volume-set.ts";

/** Provisional: it starts the first and the last block of a checkpoint. */
const CHECKPOINT_MARK = "// CHKPT //";

/** A record with its place in its block, or an error. */
type Item = Report & { readonly buffer?: IoBuffer };

/** Reads the records of one section, either way. */
export class Reader {
  buffer: IoBuffer = { at: 0, turn: 0 };
  /** What is left of the block, last first. */
  #waiting: Item[] = [];
  /** By how much the block numbers are out, so that one slip is reported once. */
  #slip = 0;
  #hasCheckedTrailer = false;
  #blocksRead = 0;

  constructor(
    readonly section: OldSection,
    private readonly format: RecordFormat,
    private readonly opening: Opening,
  ) {}

  /** A record or an error; undefined at a tape mark, which is not passed. */
  next(isBackward: boolean): Report | undefined {
    const { volume, part } = this.section;
    const { reel } = volume;
    while (this.#waiting.length === 0) {
      const place = reel.position - Number(isBackward);
      if (!reel.isBlock(place) || reel.position === (isBackward ? part.dataStart : part.dataEnd)) {
        return reel.position === part.dataEnd && !isBackward ? this.#trailerFault() : undefined;
      }
      const isBad = this.opening.hardware.hasParityError("read", place + 1) || reel.isBad(place);
      const lastOfCheckpoint = this.#checkpointFrom(place, isBackward ? -1 : 1);
      reel.position = (lastOfCheckpoint ?? place) + Number(!isBackward);
      if (lastOfCheckpoint !== undefined) continue;
      const reports = this.#contentsOf(place, isBad);
      this.#waiting = [...(isBackward ? reports : reports.reverse()), ...(isBad ? [] : this.#numberFault(place))];
    }
    const { buffer = this.buffer, ...report } = this.#waiting.pop() ?? {};
    this.buffer = buffer;
    return report;
  }

  /** Passes over the rest of the block. */
  release(): void {
    this.#waiting = [];
  }

  #dataAt(place: number): Uint8Array {
    return this.section.volume.reel.block(place).subarray(numberLength(this.section.form));
  }

  #where(place: number): string {
    return `block ${place - this.section.part.dataStart + 1} of the file on ${this.section.volume.name}`;
  }

  #contentsOf(place: number, isBad: boolean): Item[] {
    const { ERROPT = "NO" } = this.opening.rib;
    if (isBad && ERROPT !== "IGNORE") {
      return ERROPT === "SKIP"
        ? []
        : [{ condition: "data check", message: `${this.#where(place)} has a parity error` }];
    }
    const block = this.#dataAt(place);
    const wrongLength = (fault: string): Report => ({
      condition: "wrong length",
      message: `${this.#where(place)}: ${fault}`,
    });
    const objection = this.#lengthObjection(block);
    if (objection !== undefined) return [wrongLength(objection)];
    const { segments, fault } = deblock(block, this.format);
    const [data, overhead] = [isAnsi(this.section.form) ? fromAscii(block) : block, recordOverhead(this.format)];
    const reports: Item[] = [];
    const turn = this.#blocksRead++;
    for (const { start, length, count } of segments.filter(({ doubt }) => doubt === undefined)) {
      for (let at = start, left = count; left > 0; at += length, left--) {
        reports.push({ record: data.slice(at, at + length), buffer: { block: data, at: at - overhead, turn } });
      }
    }
    if (reports.some(({ record }) => this.#isTooLong(record))) return [wrongLength("a record is longer than RCSZ")];
    return fault === undefined ? reports : [...reports, wrongLength(fault.message)];
  }

  #isTooLong(record: Uint8Array | undefined): boolean {
    const { kind, recordLength } = this.format;
    return (kind === "V" || kind === "D") && (record?.length ?? 0) + DIGITS > recordLength;
  }

  #lengthObjection(block: Uint8Array): string | undefined {
    const { kind, blockLength, prefixLength, charset } = this.format;
    if (block.length > blockLength) return `it has ${block.length} bytes, and the buffer ${blockLength}`;
    if (this.opening.rib.LENCHK !== "YES" || kind !== "D" || prefixLength !== DIGITS) return undefined;
    const stated = charset.decode(block.subarray(0, DIGITS));
    return Number(stated) === block.length ? undefined : `it has ${block.length} bytes, and its prefix says ${stated}`;
  }

  #numberFault(place: number): Report[] {
    const { volume, form } = this.section;
    if (!form.isNumbered) return [];
    const found = readUint(volume.reel.block(place), 0, numberLength(form)) % COUNTS;
    const [due, slip] = [(place + 1) % COUNTS, this.#slip];
    this.#slip = found - due;
    if (found === due || found === due + slip) return [];
    return [{ condition: "block number wrong", message: `${this.#where(place)} is numbered ${found}, not ${due}` }];
  }

  /** If a checkpoint starts at a place, the place of its last block. */
  #checkpointFrom(start: number, step: 1 | -1): number | undefined {
    const { rib, site } = this.opening;
    if (rib.CKPTREC !== "YES") return undefined;
    const { checkpointMark } = site.options;
    if (checkpointMark === undefined) site.provisional.add("the form of checkpoint blocks");
    const mark = this.section.form.charset.encode(checkpointMark ?? CHECKPOINT_MARK);
    const isMarked = (place: number): boolean => equalBytes(this.#dataAt(place).subarray(0, mark.length), mark);
    if (!isMarked(start)) return undefined;
    for (let place = start + step; this.section.volume.reel.isBlock(place); place += step) {
      if (isMarked(place)) return place;
    }
    return start;
  }

  /** Reported once, before the end of the file: blocks may have been lost. */
  #trailerFault(): Report | undefined {
    const { volume, part } = this.section;
    if (part.labels === undefined || this.#hasCheckedTrailer) return undefined;
    this.#hasCheckedTrailer = true;
    const { hasTrailer, blockCount } = part.labels;
    if (!hasTrailer) return { condition: "trailer wrong", message: `the file has no trailer on ${volume.name}` };
    const blocks = volume.reel.blocksBetween(part.dataStart, part.dataEnd);
    // Whether OS/3 counts checkpoint blocks is not known.
    const isRight =
      blockCount === undefined || blockCount === blocks % BLOCK_COUNTS || this.opening.rib.CKPTREC === "YES";
    return isRight
      ? undefined
      : { condition: "trailer wrong", message: `the trailer counts ${blockCount} blocks, not ${blocks}` };
  }
}
