import { isFilledWith } from "../../../../codecs/bytes.ts";
import { Blocker, recordOverhead } from "../../../media/labels/block.ts";
import { ANSI_PAD } from "../../../media/labels/deblock.ts";
import type { RecordFormat } from "../../../media/labels/format.ts";
import { fieldsIn, isAnsi } from "../../../media/labels/label.ts";
import { volumeLabel } from "../../../media/labels/layouts.ts";
import { labelGroup, newVolumeLabel } from "../../../media/labels/write.ts";
import type { Reel } from "../../tape/reel.ts";
import type { PlainLayout, TapePart } from "../../tape/tape-parts.ts";
import { halt } from "../outcome.ts";
import { toAscii } from "../records.ts";
import type { IoBuffer } from "../site.ts";
import type { NewSection } from "./volume-set.ts";

/** Writes one section. User labels go in between `writeHeaders` and `startData`, and after `writeTrailers`. */
export class Writer {
  readonly #reel: Reel;
  readonly #blocker: Blocker;
  #dataStart = 0;
  #dataEnd = 0;
  #blocksWritten = 0;

  constructor(
    readonly section: NewSection,
    private readonly format: RecordFormat,
    private readonly layout: PlainLayout,
    /** For HDR2's field for the writing system. */
    private readonly systemUse: string,
  ) {
    this.#reel = section.volume.reel;
    this.#blocker = new Blocker(format);
  }

  /** VARBLD. */
  get room(): number {
    return this.#blocker.room;
  }

  get buffer(): IoBuffer {
    return { at: this.format.blockLength - this.room, turn: this.#blocksWritten };
  }

  /** Whether the reel has some of the file, and has reached its end-of-tape marker. */
  isFull(reelBytes: number = Infinity): boolean {
    return this.#reel.bytes >= reelBytes && this.#reel.position > this.#dataStart;
  }

  writeHeaders(): void {
    const { start, file, form } = this.section;
    this.#reel.position = start;
    this.#reel.erase();
    if (file === undefined) return;
    this.#writeAll([
      ...(start === 0 ? this.#volumeLabels() : []),
      ...labelGroup("HDR", { file, format: this.format, systemUse: this.systemUse }, form),
    ]);
  }

  startData(): void {
    if (this.section.file !== undefined || this.layout.isMarked) this.#reel.writeMark();
    this.#dataStart = this.#reel.position;
  }

  /** Takes up a section that is on the tape, and cuts it off at the present position. */
  resume({ dataStart }: TapePart): void {
    this.#dataStart = dataStart;
    this.checkInData();
    this.#reel.erase();
  }

  checkInData(): void {
    if (this.section.file !== undefined && this.#reel.position < this.#dataStart) {
      halt("invalid macro sequence", "the tape stands before the file's data, so writing would lose its labels");
    }
  }

  /** The record as it goes on the tape. */
  checked(record: Uint8Array): Uint8Array {
    const { kind, recordLength, charset } = this.format;
    const most = kind === "V" || kind === "D" ? recordLength - recordOverhead(this.format) : Infinity;
    const objection =
      record.length > most
        ? `has ${record.length} bytes, and RCSZ allows ${most}`
        : this.#blocker.objection(record.length);
    if (objection !== undefined) halt("invalid record size", `the record ${objection}`);
    if (!isAnsi(this.section.form)) return record.slice();
    const ascii = toAscii(record);
    if (kind !== "F" || !isFilledWith(ascii, charset.codeAt(ANSI_PAD, 0))) return ascii;
    return halt("invalid record size", "a fixed record of circumflexes would be taken for an ASCII block's padding");
  }

  write(record: Uint8Array): void {
    this.#writeData(this.#blocker.add(record));
    if (this.format.kind === "F" && this.room < record.length) this.flush();
  }

  flush(): void {
    this.#writeData(this.#blocker.flush());
  }

  /** Ends the data where the tape stands, or after all of it if the tape has been rewound. */
  writeTrailers(ending: "EOF" | "EOV"): void {
    const { file, form } = this.section;
    const reel = this.#reel;
    this.flush();
    if (reel.position < Math.max(1, this.#dataStart)) reel.position = reel.length;
    this.#dataEnd = reel.position;
    reel.writeMark();
    if (file === undefined) return;
    const labels = { file, format: this.format, systemUse: this.systemUse };
    this.#writeAll(labelGroup(ending, labels, form, reel.blocksBetween(this.#dataStart, this.#dataEnd)));
  }

  /** Ends the volume, saves it, and leaves the tape where another file would start. */
  finish(): TapePart {
    const reel = this.#reel;
    if (this.section.file !== undefined || this.layout.hasLabels) reel.writeMark();
    const end = reel.position;
    reel.writeMark();
    reel.position = end;
    reel.save();
    const { start } = this.section;
    return { start, userHeaders: [], dataStart: this.#dataStart, dataEnd: this.#dataEnd, userTrailers: [], end };
  }

  #writeData(blocks: readonly Uint8Array[]): void {
    this.#writeAll(blocks);
    this.#blocksWritten += blocks.length;
  }

  #writeAll(blocks: readonly Uint8Array[]): void {
    for (const block of blocks) this.#reel.writeBlock(block, this.section.form);
  }

  /** The volume's own, unless the file is in the other code. */
  #volumeLabels(): Uint8Array[] {
    const { volume, form } = this.section;
    const { labels, form: old } = volume.standard;
    if (isAnsi(old) === isAnsi(form)) return labels.map(({ bytes }) => bytes);
    const { ansiOwner = "", owner = "" } = fieldsIn(labels, volumeLabel, old) ?? {};
    return [newVolumeLabel(volume.serial, (ansiOwner + owner).slice(0, volumeLabel.sizes.owner), form)];
  }
}
