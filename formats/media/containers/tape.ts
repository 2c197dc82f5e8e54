import { isFilledWith } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { Json, JsonObject } from "../../../codecs/json.ts";
import { plural } from "../../../codecs/wording.ts";
import { Findings } from "../findings.ts";
import type { Flaw, Tape, TapeContainer, TapeFile } from "../medium.ts";
import { chunksOf, type ByteSource, type Extent } from "../source.ts";
import { batched, checkedFrames, rawFrames, type Frame, type FrameKinds } from "./frames.ts";
import { rules, type Fault } from "./rules.ts";
import { Offsets, Segments } from "./segments.ts";
import { Window } from "./window.ts";

/** Blocks of one length, at even steps from the start of their piece to its end. */
export interface Blocks {
  readonly count: number;
  readonly length: number;
  /** Where the first one's bytes lie in the file, or its stretches if there are several. Left out for `unpack`. */
  readonly data?: number | readonly Extent[];
  readonly isBad?: boolean;
}

/** A stretch of a tape image. A scan yields pieces that cover the file exactly, in order. */
export interface Stretch {
  readonly at: number;
  readonly end: number;
  readonly blocks?: Blocks;
  readonly marks?: number;
  /** Without one, the piece is dumped byte for byte around its one block, if it has one. */
  readonly frame?: () => JsonObject;
  readonly fault?: Fault;
}

/** What the tape containers differ in when they are read. */
export interface TapeScan {
  /** How this file departs from the usual form, for the description. Asked for after `pieces` has run. */
  traits(): readonly string[];
  pieces(): Iterable<Stretch>;
  /** The block that starts at an offset, where the file does not hold its bytes as they are. */
  unpack?(at: number, length: number): Uint8Array;
}

/** More tape marks in a row than this are fill. */
export const MOST_MARKS_IN_A_ROW = 4096;
/** The most blocks or gap words that one frame stands for. */
export const LONGEST_RUN = 2 ** 16;
const MOST_TAPE_FILES = 200_000;
const MOST_FAULTS = 100_000;
const MOST_BLOCKS = 2 ** 24;
const LARGEST_PAYLOAD = 2 ** 31 - 1;

/** A piece that is neither block nor tape mark. */
export function unread(rule: Fault["rule"], at: number, end: number, message: string): Stretch {
  return { at, end, fault: { rule, at, message, cause: rule === rules.brokenFraming ? at : undefined } };
}

/** The pieces of a run of zeroes, in a container where `size` of them are a tape mark. */
export function* zeroMarks(at: number, end: number, size: number): Generator<Stretch> {
  const count = (end - at) / size;
  const kept = count > MOST_MARKS_IN_A_ROW ? 2 : count;
  const fill = at + kept * size;
  yield { at, end: fill, marks: kept, frame: () => ({ tapeMarks: kept }) };
  if (fill < end)
    yield unread(rules.zeroes, fill, end, `${end - fill} zero bytes are taken as fill, not as tape marks`);
}

/** The end-of-medium marker from `at` to `after`, and the rest of the file, which is no part of the tape. */
export function endOfMedium(file: ByteSource, at: number, after: number): Stretch {
  if (after === file.size) return { at, end: after, frame: () => ({ endOfMedium: true }) };
  const [fill] = file.read(after, 1);
  for (const chunk of chunksOf(file, after)) {
    if ((fill === 0 || fill === 0xff) && isFilledWith(chunk, fill)) continue;
    const message = `${file.size - after} bytes follow the end-of-medium marker; they are kept but not read`;
    return unread(rules.afterEnd, at, file.size, message);
  }
  return { at, end: file.size };
}

/** A last block of which only `there` bytes, from `data` on, are in the file. */
export function cutBlock(at: number, data: number, there: number, declared: number): Stretch {
  const piece = unread(
    rules.cutTape,
    at,
    data + there,
    `the file ends after ${there} of the ${declared} bytes of a block`,
  );
  return there === 0 ? piece : { ...piece, blocks: { count: 1, length: there, data } };
}

/** Ends a scan where holding more would take memory without bound. */
function* withinLimits(pieces: Iterable<Stretch>, size: number): Generator<Stretch> {
  let [marks, faults, blocks, bytes] = [0, 0, 0, 0];
  for (const piece of pieces) {
    marks += piece.marks ?? 0;
    if (piece.blocks !== undefined) {
      blocks += piece.blocks.count;
      bytes += piece.blocks.count * piece.blocks.length;
      if (piece.blocks.isBad === true) faults += piece.blocks.count;
    }
    if (piece.fault !== undefined && piece.fault.rule.severity === "error") faults++;
    const excess =
      (marks > MOST_TAPE_FILES && `${MOST_TAPE_FILES} tape marks`) ||
      (faults > MOST_FAULTS && `${MOST_FAULTS} damaged places`) ||
      (blocks > MOST_BLOCKS && `${MOST_BLOCKS} blocks`) ||
      (bytes > LARGEST_PAYLOAD && `${LARGEST_PAYLOAD} bytes`);
    if (excess !== false) {
      yield unread(rules.limit, piece.at, size, `the tape has more than ${excess}; the rest is not read`);
      return;
    }
    yield piece;
  }
}

function* framesOf(file: ByteSource, pieces: Iterable<Stretch>): Generator<Json> {
  for (const { at, end, blocks, frame, fault } of pieces) {
    if (frame !== undefined) yield frame();
    else if (typeof blocks?.data !== "number") yield* rawFrames(file, at, end, fault?.message);
    else {
      yield* rawFrames(file, at, blocks.data, fault?.message);
      yield { data: blocks.length };
      yield* rawFrames(file, blocks.data + blocks.length, end);
    }
  }
}

/** Where the blocks and tape files of a tape lie. */
class TapeIndex {
  readonly starts = new Offsets();
  readonly tapeFiles: TapeFile[] = [];
  readonly flaws: Flaw[] = [];
  #firstBlock = 0;
  #firstByte = 0;

  constructor(readonly segments: Segments) {}

  addBlocks({ at, end }: Stretch, { count, length, data, isBad }: Blocks): void {
    const { segments, starts } = this;
    const stride = (end - at) / count;
    for (let index = 0; index < count; index++) {
      if (isBad === true) {
        const place = `tape file ${this.tapeFiles.length + 1}, block ${starts.length - this.#firstBlock + 1}`;
        this.flaws.push({ kind: "bad", offset: segments.size, length, place });
      }
      starts.push(segments.size);
      if (typeof data === "number") segments.add(data + index * stride, length);
      else if (data === undefined) segments.addPacked(at + index * stride, length);
      else for (const stretch of data) segments.add(stretch.offset, stretch.length);
    }
  }

  endFile(terminated: boolean): void {
    const blocks = this.starts.length - this.#firstBlock;
    if (!terminated && blocks === 0) return;
    const bytes = this.segments.size - this.#firstByte;
    this.tapeFiles.push({ firstBlock: this.#firstBlock, blocks, bytes, terminated });
    [this.#firstBlock, this.#firstByte] = [this.starts.length, this.segments.size];
  }
}

export function openTape(container: TapeContainer, name: string, file: ByteSource, scan: TapeScan): Tape {
  const segments = new Segments(file, (at, length) => scan.unpack?.(at, length) ?? new Uint8Array(length));
  const index = new TapeIndex(segments);
  const findings = new Findings();
  for (const piece of withinLimits(scan.pieces(), file.size)) {
    const { blocks, marks = 0, fault } = piece;
    if (blocks !== undefined) index.addBlocks(piece, blocks);
    for (let mark = 0; mark < marks; mark++) index.endFile(true);
    if (fault !== undefined) findings.addInFile(fault.rule, name, fault.at, fault.message, { cause: fault.cause });
  }
  index.endFile(false);
  const { starts, tapeFiles, flaws } = index;
  const contents = `${plural(starts.length, "block")} in ${plural(tapeFiles.length, "tape file")}`;
  return {
    kind: "tape",
    name,
    container,
    description: [container.title, ...scan.traits(), contents].join(", "),
    file,
    payload: segments.source(),
    flaws,
    tapeFiles,
    blockCount: starts.length,
    blockOffset: (block) => (block < starts.length ? starts.values[block] : segments.size),
    fileOffset: (offset) => segments.fileOffset(offset),
    findings: () => findings.list(),
    frames: () => framesOf(file, withinLimits(scan.pieces(), file.size)),
  };
}

/** Gives the payload's next bytes. */
export type Take = (length: number) => Uint8Array;

/** Turns a container's own frames into bytes. */
export interface TapeAssembler {
  readonly kinds: FrameKinds;
  bytesOf(frame: Frame, take: Take): Iterable<Uint8Array>;
  /** Told of each frame that is copied as it is. */
  interrupt?(): void;
}

function* assembled(frames: Iterable<Json>, payload: ByteSource, assembler: TapeAssembler): Generator<Uint8Array> {
  const window = new Window(payload, 1 << 18);
  let taken = 0;
  for (const frame of checkedFrames(frames, { ...assembler.kinds, data: [] })) {
    const take: Take = (length) => {
      if (taken + length > payload.size) frame.refuse(`its blocks run past the ${payload.size} bytes of data`);
      taken += length;
      return window.read(taken - length, length);
    };
    const raw = frame.kind === "data" ? take(frame.number("data", 0, LARGEST_PAYLOAD)) : frame.raw();
    if (raw === undefined) yield* assembler.bytesOf(frame, take);
    else {
      assembler.interrupt?.();
      yield raw;
    }
  }
  if (taken < payload.size) {
    throw new InputError(`the container's frames have blocks for ${taken} bytes, but there are ${payload.size}`);
  }
}

export function assembleTape(
  frames: Iterable<Json>,
  payload: ByteSource,
  assembler: TapeAssembler,
): Iterable<Uint8Array> {
  return batched(assembled(frames, payload, assembler));
}
