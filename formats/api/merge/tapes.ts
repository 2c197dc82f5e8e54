// Votes on every block and tape mark of a tape.
import { itemsOf } from "../../media/blocks.ts";
import { Offsets, Segments } from "../../media/containers/segments.ts";
import { simh } from "../../media/containers/simh/container.ts";
import type { Flaw, Tape, TapeFile, TapeItem } from "../../media/medium.ts";
import { memorySource } from "../../media/source.ts";
import { isAgreed, type Version } from "./ballot.ts";
import { Docket, MERGED_NAME, outcomeOf, type Assembly, type Located } from "./docket.ts";
import type { Likeness } from "./likeness.ts";
import { TapeRead } from "./tape-read.ts";
import { TapeTable } from "./tape-table.ts";

const [LEFT_OUT, COMPOSED] = [-1, -2];

export class TapeAssembly implements Assembly {
  readonly #docket = new Docket();
  readonly decisions = this.#docket.decisions;
  readonly #table: TapeTable;
  /** For each column, the read whose item is taken. */
  readonly #sources: Int16Array;
  readonly #composed = new Map<number, Uint8Array>();
  #medium: Tape | undefined;

  constructor(tapes: readonly Tape[], likeness: Likeness) {
    const table = (this.#table = new TapeTable(tapes.map((tape) => new TapeRead(tape))));
    this.#sources = new Int16Array(table.width);
    for (let column = 0; column < table.width; column++) {
      const copies = table.copiesIn(column);
      if (!table.isMark(column)) likeness.add(copies);
      if (isAgreed(copies, tapes.length)) continue;
      const ballot = table.vote(column, copies);
      this.put(column, ballot.versions[0]);
      this.#docket.add(column, ballot);
    }
  }

  put(column: number, { bytes, from, isComposed }: Version): void {
    this.#medium = undefined;
    this.#sources[column] = bytes === undefined ? LEFT_OUT : isComposed === true ? COMPOSED : from[0];
    if (bytes !== undefined && isComposed === true) this.#composed.set(column, bytes);
  }

  medium(): Tape {
    return (this.#medium ??= this.#asTape());
  }

  #asTape(): Tape {
    const file = memorySource(new Uint8Array(0));
    const segments = new Segments(file, (column) => this.#bytesIn(column));
    const [starts, tapeFiles] = [new Offsets(), new Array<TapeFile>()];
    let [firstBlock, firstByte] = [0, 0];
    const endFile = (terminated: boolean): void => {
      tapeFiles.push({ firstBlock, blocks: starts.length - firstBlock, bytes: segments.size - firstByte, terminated });
      [firstBlock, firstByte] = [starts.length, segments.size];
    };
    for (let column = 0; column < this.#table.width; column++) {
      if (this.#sources[column] === LEFT_OUT) continue;
      if (this.#table.isMark(column)) endFile(true);
      else {
        starts.push(segments.size);
        segments.addPacked(column, this.#lengthIn(column));
      }
    }
    if (starts.length > firstBlock) endFile(false);
    return {
      kind: "tape",
      name: MERGED_NAME,
      container: simh,
      description: simh.title,
      file,
      payload: segments.source(),
      flaws: [],
      tapeFiles,
      blockCount: starts.length,
      blockOffset: (block) => (block < starts.length ? starts.values[block] : segments.size),
      fileOffset: (offset) => offset,
      findings: () => [],
      frames: () => [],
    };
  }

  finish(): ReturnType<Assembly["finish"]> {
    const [places, flaws, badBlocks] = [new Array<Located>(), new Array<Flaw>(), new Set<number>()];
    let [column, offset, blocks, tapeFile, firstBlock] = [0, 0, 0, 1, 0];
    const place = (): string => `tape file ${tapeFile}, ${this.#nameOf(column, blocks - firstBlock + 1)}`;
    const advanceTo = (end: number, areBad: boolean): void => {
      for (; column < end; column++) {
        if (this.#sources[column] === LEFT_OUT) continue;
        if (this.#table.isMark(column)) [tapeFile, firstBlock] = [tapeFile + 1, blocks];
        else {
          const length = this.#lengthIn(column);
          if (areBad) {
            badBlocks.add(blocks);
            flaws.push({ kind: "bad", offset, length, place: place() });
          }
          [offset, blocks] = [offset + length, blocks + 1];
        }
      }
    };
    for (const decision of this.decisions) {
      advanceTo(decision.unit, false);
      const start = { place: place(), offset };
      advanceTo(decision.unit + decision.count, ["bad", "tie"].includes(outcomeOf(decision, "tape")));
      places.push({ ...start, length: offset - start.offset });
    }
    const items = { [Symbol.iterator]: (): Iterator<TapeItem> => itemsOf(this.medium()) };
    const units = this.#sources.reduce((count, source) => count + Number(source !== LEFT_OUT), 0);
    return { image: { kind: "tape", items, badBlocks }, flaws, units, places, warnings: [] };
  }

  #nameOf(column: number, block: number): string {
    const isMark = this.#table.isMark(column);
    if (this.#sources[column] !== LEFT_OUT) return isMark ? "its tape mark" : `block ${block}`;
    return `${isMark ? "a tape mark" : "a block"} ${block === 1 ? "at its start" : `after block ${block - 1}`}`;
  }

  #lengthIn(column: number): number {
    const read = this.#sources[column];
    if (read === COMPOSED) return this.#bytesIn(column).length;
    return this.#table.reads[read].lengthOf(this.#table.rows[read][column]);
  }

  #bytesIn(column: number): Uint8Array {
    const read = this.#sources[column];
    const composed = read === COMPOSED ? this.#composed.get(column) : undefined;
    return composed ?? this.#table.reads[read].lastingBytesOf(this.#table.rows[read][column]);
  }
}
