import { equalBytes } from "../../../codecs/bytes.ts";
import { blockExtent } from "../../media/blocks.ts";
import type { Findings } from "../../media/findings.ts";
import { isLabel } from "../../media/labels/label.ts";
import type { Tape } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import { dumpHeader } from "../layouts/dump.ts";
import { rules } from "../rules.ts";
import { addressText, packTypeFor, SECTOR, TRACK, trackAddress, trackAt } from "./geometry.ts";
import { Surface } from "./surface.ts";

/** A label with its block number. Nothing so short holds a sector. */
const LONGEST_LABEL = 83;
/** The emulator passes over this many blocks, whatever they hold. */
const LABEL_BLOCKS = 2;
const PROBED_BLOCKS = 16;
const MOST_PADDING = 8;

interface Unit {
  readonly track: number;
  /** The bytes of its sectors. */
  readonly data: number;
  /** With the header. */
  readonly length: number;
}

function unitAt(tape: Tape, block: number): Unit | undefined {
  const { offset, length } = blockExtent(tape, block);
  if (length < dumpHeader.size) return undefined;
  const header = dumpHeader.decode(tape.payload.read(offset, dumpHeader.size));
  const track = trackAt(header, packTypeFor(Infinity));
  const data = header.sectors * SECTOR;
  const spare = header.length - dumpHeader.size - data;
  const fits = data > 0 && spare >= 0 && spare < SECTOR && length < header.length + SECTOR;
  return track !== undefined && fits ? { track, data, length: header.length } : undefined;
}

/** The block after a unit's last, among those before `end`. */
function blockAfter(tape: Tape, block: number, unit: Unit, end: number): number {
  let next = block + 1;
  while (next < end && tape.blockOffset(next) < tape.blockOffset(block) + unit.length) next++;
  return next;
}

/** Like `blockAfter`, but a unit that has lost a block does not take the next unit's first for its own. */
function unitEnd(tape: Tape, block: number, unit: Unit, end: number): number {
  const after = blockAfter(tape, block, unit, end);
  const padding = tape.blockOffset(after) - tape.blockOffset(block) - unit.length;
  if (padding <= MOST_PADDING && (after === end || unitAt(tape, after) !== undefined)) return after;
  for (let next = block + 1; next < after; next++) if ((unitAt(tape, next)?.track ?? 0) > unit.track) return next;
  return after;
}

/** A track's sectors in the payload. */
interface HeldTrack extends Extent {
  /** Its unit is cut short. Otherwise the sectors that are left off the end are blank. */
  readonly isCut: boolean;
  /** Where on the track the bytes start that a lost block may have moved. */
  readonly sureLength: number;
}

/** A block near the start that opens a whole unit, whose header and blocks agree on its length; so the tape is a dump. */
export function firstDumpBlock(tape: Tape): number | undefined {
  for (let block = 0; block < Math.min(tape.blockCount, PROBED_BLOCKS); block++) {
    const unit = unitAt(tape, block);
    if (unit === undefined || blockExtent(tape, block).length <= SECTOR) continue;
    const padding =
      tape.blockOffset(blockAfter(tape, block, unit, tape.blockCount)) - tape.blockOffset(block) - unit.length;
    if (padding >= 0 && padding + unit.length - unit.data <= dumpHeader.size + MOST_PADDING) return block;
  }
  return undefined;
}

/** The pack that a dump tape would restore. */
export class DumpSurface extends Surface {
  readonly size: number;
  /** Where each unit's header lies in the payload. */
  readonly headers: number[] = [];
  /** The blocks before the first unit, and the standard labels after it. */
  readonly labels: Extent[] = [];
  readonly #tracks = new Map<number, HeldTrack>();

  constructor(tape: Tape, findings: Findings) {
    super(tape);
    const first = Math.min(firstDumpBlock(tape) ?? 0, LABEL_BLOCKS);
    for (let block = 0; block < first; block++) this.labels.push(blockExtent(tape, block));
    for (const { firstBlock, blocks } of tape.tapeFiles) {
      const end = firstBlock + blocks;
      for (let block = Math.max(first, firstBlock); block < end;) block = this.#addUnit(tape, block, end, findings);
    }
    this.size = (Math.max(-1, ...this.#tracks.keys()) + 1) * TRACK;
  }

  read(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (const piece of this.#pieces(offset, length))
      bytes.set(this.medium.payload.read(piece.offset, piece.length), piece.at);
    return bytes;
  }

  extentsOf(offset: number, length: number): Extent[] {
    return Array.from(this.#pieces(offset, length), (piece) => ({ offset: piece.offset, length: piece.length }));
  }

  lacks(offset: number, length: number): boolean {
    for (let track = Math.floor(offset / TRACK); track * TRACK < offset + length; track++) {
      const held = this.#tracks.get(track);
      if (held === undefined || (held.isCut && offset + length > track * TRACK + held.length)) return true;
    }
    return false;
  }

  override doubt(spans: readonly Extent[]): string | undefined {
    const isMoved = ({ offset, length }: Extent): boolean => {
      for (let track = Math.floor(offset / TRACK); track * TRACK < offset + length; track++) {
        const sure = this.#tracks.get(track)?.sureLength ?? TRACK;
        if (sure < TRACK && offset + length > track * TRACK + sure) return true;
      }
      return false;
    };
    return (
      super.doubt(spans) ?? (spans.some(isMoved) ? "its track has lost a tape block, perhaps before it" : undefined)
    );
  }

  *#pieces(offset: number, length: number): Generator<Extent & { at: number }> {
    for (let track = Math.floor(offset / TRACK); track * TRACK < offset + length; track++) {
      const held = this.#tracks.get(track);
      if (held === undefined) continue;
      const start = Math.max(offset, track * TRACK);
      const end = Math.min(offset + length, track * TRACK + held.length);
      if (end > start) yield { offset: held.offset + start - track * TRACK, length: end - start, at: start - offset };
    }
  }

  /** Takes in the unit that starts at `block`, and returns the block after it. */
  #addUnit(tape: Tape, block: number, end: number, findings: Findings): number {
    const { offset, length } = blockExtent(tape, block);
    const unit = unitAt(tape, block);
    if (unit === undefined) {
      if (length > LONGEST_LABEL)
        findings.add(rules.dumpUnit, tape, offset, `block ${block + 1} starts no track, and is passed over`);
      else if (isLabel(tape, block)) this.labels.push({ offset, length });
      return block + 1;
    }
    const next = unitEnd(tape, block, unit, end);
    const data = Math.min(unit.data, tape.blockOffset(next) - offset - dumpHeader.size);
    if (data < unit.data) {
      const message = `${addressText(trackAddress(unit.track))} has ${data} of its ${unit.data} bytes`;
      findings.add(rules.dumpUnit, tape, offset, message, { cause: unit.track });
    }
    this.headers.push(offset);
    for (let done = 0; done < data; done += TRACK) {
      const held = { offset: offset + dumpHeader.size + done, length: Math.min(TRACK, data - done) };
      const isCut = held.length < Math.min(TRACK, unit.data - done);
      const sureLength = data < unit.data ? length - dumpHeader.size - done : TRACK;
      this.#addTrack(unit.track + done / TRACK, { ...held, isCut, sureLength }, findings);
    }
    return next;
  }

  /** The later of two copies stands, as it would on a restored pack. */
  #addTrack(track: number, held: HeldTrack, findings: Findings): void {
    const earlier = this.#tracks.get(track);
    const bytesOf = ({ offset, length }: Extent): Uint8Array => this.medium.payload.read(offset, length);
    if (earlier !== undefined && !equalBytes(bytesOf(earlier), bytesOf(held))) {
      const message = `${addressText(trackAddress(track))} comes again with other contents, and this first copy is not read`;
      findings.add(rules.dumpGap, this.medium, earlier.offset, message, { cause: track });
    }
    this.#tracks.set(track, held);
  }
}
