import type { RecordFormat } from "../../../media/labels/format.ts";
import { isAnsi } from "../../../media/labels/label.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { Reel } from "../../tape/reel.ts";
import type { TapeAssignment } from "../assignments.ts";
import { DONE, END_OF_FILE, halt, type Opened, type Report } from "../outcome.ts";
import { TAPE_MOTIONS, type Control, type DeviceRequest } from "../requests.ts";
import { askToMount, type IoBuffer, type Opening, type Processor } from "../site.ts";
import { checkAgainstLabel, formatFor, noteIn, savedSizeNote, sizesOf } from "./label-parameters.ts";
import { move } from "./motion.ts";
import { Reader } from "./reader.ts";
import { UserLabels, type LabelGroup } from "./user-labels.ts";
import { VolumeSet, type NewSection, type OldSection } from "./volume-set.ts";
import { Writer } from "./writer.ts";

/** An imperative, or part of one, that stops each time the program must process user labels. */
type Steps<Result = void> = Generator<UserLabels, Result>;

export class TapeFile implements Processor {
  readonly #set: VolumeSet;
  readonly #format: RecordFormat;
  readonly #isExisting: boolean;
  readonly #sizeNote: string;
  #rib: RibValues;
  #side: Reader | Writer;
  /** HDR1 of the section in hand, kept for a change of direction. */
  #file: NewSection["file"];
  #interrupted: { readonly steps: Steps<Report>; readonly labels: UserLabels } | undefined;
  #isUnloaded = false;

  constructor(
    private readonly assignment: TapeAssignment,
    private readonly opening: Opening,
  ) {
    const { rib, site, extend = false, initialise = false } = opening;
    const isOutput = (rib.TYPEFLE ?? (extend ? "OUTPUT" : "INPUT")) === "OUTPUT";
    this.#rib = rib;
    this.#set = new VolumeSet(assignment, opening);
    if (this.#set.images.some((image) => site.tapesInUse.has(image))) halt("share conflict", "the tape is in use");
    this.#isExisting = (extend && !initialise) || !isOutput;
    if (this.#isExisting) {
      const section = isOutput ? this.#set.findEnd() : this.#set.find(this.#isBackward);
      const { labels, dataStart, dataEnd } = section.part;
      if (!isOutput && this.#isBackward) this.#checkOneVolume(section);
      this.#format = formatFor(rib, section.form, labels?.format);
      this.#sizeNote = noteIn(labels);
      if (rib.AUTOIO === "YES" && this.#format.isBlocked) {
        halt("invalid specification", "AUTOIO=YES needs unblocked records, and the label has blocked ones");
      }
      section.volume.reel.position = isOutput || this.#isBackward ? dataEnd : dataStart;
      this.#file = labels?.file;
      this.#side = isOutput ? this.#writerOver(section) : new Reader(section, this.#format, opening);
    } else {
      const section = this.#set.place();
      this.#format = formatFor(rib, section.form);
      this.#sizeNote = savedSizeNote(rib, this.#format);
      if (this.#set.isStandard && this.#sizeNote !== "") site.provisional.add("the place of BFSZ in HDR2");
      this.#side = this.#writerAt(section);
    }
  }

  get opened(): Opened {
    const writable = this.#side instanceof Writer;
    const tape = { blockNumbers: this.#side.section.form.isNumbered };
    return {
      device: "tape",
      existing: this.#isExisting,
      readable: !writable,
      writable,
      ...sizesOf(this.#format),
      tape,
    };
  }

  get buffer(): IoBuffer {
    return this.#side.buffer;
  }

  get settled(): RibValues {
    const { writable, recordFormat: RCFM } = this.opened;
    return { RCFM, TYPEFLE: writable ? "OUTPUT" : "INPUT", TRANS: isAnsi(this.#side.section.form) ? "ASCII" : "NO" };
  }

  start(): Report {
    const report = this.#run(this.#open());
    for (const image of this.#set.images) this.opening.site.tapesInUse.add(image);
    return report;
  }

  perform(request: DeviceRequest): Report {
    const side = this.#side;
    if (request.imperative === "DMLAB" && this.#interrupted !== undefined) {
      const { steps, labels } = this.#interrupted;
      return request.isEnd ? this.#run(steps) : labels.transfer(request.label);
    }
    if (request.imperative === "CLOSE") return this.#run(this.#close());
    if (this.#isUnloaded) halt("tape unloaded", "RUN has unloaded the tape");
    if (request.imperative === "DMINP" && side instanceof Reader) return this.#run(this.#input(side));
    if (request.imperative === "DMOUT" && side instanceof Writer) return this.#run(this.#output(side, request.record));
    if (request.imperative === "DMFEV") return this.#run(this.#endVolume());
    return request.imperative === "DMCTL" ? this.#control(request) : DONE;
  }

  apply(rib: RibValues): void {
    const side = this.#side;
    if (rib.TYPEFLE === "INOUT") halt("invalid specification", "a tape is for INPUT or OUTPUT");
    if (side instanceof Writer && rib.TYPEFLE === "INPUT") this.#side = this.#readerOver(side, rib.READ === "BACK");
    else if (side instanceof Reader && rib.TYPEFLE === "OUTPUT") this.#side = this.#writerOver(side.section);
    else if (side instanceof Reader && (rib.READ === "BACK") !== this.#isBackward) {
      this.#checkOneVolume(side.section);
      side.release();
    }
    this.#rib = rib;
  }

  release(): void {
    const { tapePositions, tapesInUse } = this.opening.site;
    for (const image of this.#set.images) {
      tapesInUse.delete(image);
      tapePositions.delete(image);
    }
    const { image, reel } = this.#side.section.volume;
    if (this.#rib.CLRW === "NO" && !this.#isUnloaded) tapePositions.set(image, reel.position);
  }

  get #isBackward(): boolean {
    return this.#rib.READ === "BACK";
  }

  get #reel(): Reel {
    return this.#side.section.volume.reel;
  }

  #run(steps: Steps<Report>): Report {
    this.#interrupted = undefined;
    const step = steps.next();
    if (step.done === true) return step.value;
    this.#interrupted = { steps, labels: step.value };
    return step.value.interruption;
  }

  /** Returns how many labels the program read or wrote. */
  *#userLabels(stage: LabelGroup["stage"], places?: readonly number[]): Steps<number> {
    const { ULABEL, FILABL = "NO" } = this.#rib;
    if (ULABEL !== "YES" || FILABL === "NO") return 0;
    const [{ form }, { isStandard }, { blockLength }] = [this.#side.section, this.#set, this.#format];
    const labels = new UserLabels({ stage, reel: this.#reel, form, isStandard, places, blockLength });
    yield labels;
    return labels.count;
  }

  *#open(): Steps<Report> {
    const side = this.#side;
    if (side instanceof Reader) yield* this.#startReading(side.section);
    else if (!this.#isExisting) yield* this.#startWriting(side);
    return this.#room();
  }

  *#startReading({ part, volume: { reel } }: OldSection): Steps {
    const read = yield* this.#userLabels("open", this.#isBackward ? part.userTrailers.toReversed() : part.userHeaders);
    const { hasLabels, isMarked } = this.#set.layout;
    // With no tape mark after the labels, the data starts wherever the program stops reading them.
    reel.position = this.#isBackward ? part.dataEnd : part.dataStart + (hasLabels && !isMarked ? read : 0);
  }

  *#startWriting(writer: Writer): Steps {
    [this.#side, this.#file] = [writer, writer.section.file];
    writer.writeHeaders();
    yield* this.#userLabels("open");
    writer.startData();
  }

  *#stopWriting(writer: Writer, ending: "EOF" | "EOV"): Steps {
    writer.writeTrailers(ending);
    yield* this.#userLabels(ending === "EOF" ? "file close" : "volume close");
    writer.finish();
  }

  *#input(first: Reader): Steps<Report> {
    for (let reader = first; ;) {
      const report = reader.next(this.#isBackward);
      if (report !== undefined) return report;
      if (this.#isBackward || !this.#set.continues(reader.section)) return END_OF_FILE;
      const next = this.#set.sectionAfter(reader.section);
      yield* this.#userLabels("volume close", reader.section.part.userTrailers);
      reader = yield* this.#readOn(next);
    }
  }

  *#readOn(section: OldSection): Steps<Reader> {
    const reader = new Reader(section, this.#format, this.opening);
    [this.#side, this.#file] = [reader, section.part.labels?.file];
    askToMount(this.opening, section.volume.name);
    yield* this.#startReading(section);
    return reader;
  }

  *#output(first: Writer, given: Uint8Array): Steps<Report> {
    const record = first.checked(given);
    first.checkInData();
    this.opening.hardware.check("write", this.#reel.position + 1);
    const writer = first.isFull(this.assignment.reelBytes) ? yield* this.#writeOn(first) : first;
    writer.write(record);
    return this.#room();
  }

  /** The next volume is checked first, so that without one the file can still be closed on this. */
  *#writeOn(old: Writer): Steps<Writer> {
    const writer = this.#writerAt(this.#set.placeAfter(old.section));
    yield* this.#stopWriting(old, "EOV");
    askToMount(this.opening, writer.section.volume.name);
    yield* this.#startWriting(writer);
    return writer;
  }

  *#endVolume(): Steps<Report> {
    const side = this.#side;
    if (side instanceof Writer) yield* this.#writeOn(side);
    else if (this.#set.continues(side.section)) yield* this.#readOn(this.#set.sectionAfter(side.section));
    else {
      side.release();
      this.#reel.position = this.#isBackward ? side.section.part.dataStart : side.section.part.dataEnd;
    }
    return this.#room();
  }

  *#close(): Steps<Report> {
    const side = this.#side;
    if (side instanceof Writer) yield* this.#stopWriting(side, "EOF");
    else if (!this.#isUnloaded) {
      const { userHeaders, userTrailers, start, dataStart, end } = side.section.part;
      const headers = userHeaders.filter((place) => place < dataStart);
      yield* this.#userLabels("file close", this.#isBackward ? headers.reverse() : userTrailers);
      this.#reel.position = this.#isBackward ? start : Math.max(end, this.#reel.position);
    }
    return DONE;
  }

  #control({ code }: Control): Report {
    const side = this.#side;
    const motion = TAPE_MOTIONS.find((known) => known === code);
    const writes = code === "WTM" || code === "ERG";
    if (side instanceof Reader ? writes || code === "TRUNC" : code === "RELSE") {
      halt("invalid macro sequence", `${code} is for an ${side instanceof Reader ? "output" : "input"} file`);
    }
    if (motion !== undefined) this.opening.hardware.check(writes ? "write" : "read", this.#reel.position + 1);
    if (side instanceof Reader) side.release();
    else {
      if (writes) side.checkInData();
      side.flush();
    }
    if (motion !== undefined) move(this.#reel, motion);
    this.#isUnloaded = code === "RUN";
    return this.#room();
  }

  #writerAt(section: NewSection): Writer {
    return new Writer(section, this.#format, this.#set.layout, this.#sizeNote);
  }

  /** Cuts the file off where the tape stands, to be extended from there. */
  #writerOver(section: OldSection): Writer {
    const { volume, form, part } = section;
    this.#set.checkExtensible(section);
    if (part.labels !== undefined) checkAgainstLabel(this.#rib, this.#format, part.labels);
    if (volume.reel.position > part.dataEnd) halt("invalid macro sequence", "the tape stands beyond the file's data");
    const writer = this.#writerAt({ volume, form, start: part.start, file: this.#file });
    writer.resume(part);
    return writer;
  }

  /** Ends the file, to be read from where the program has moved the tape, or else from one end. */
  #readerOver(writer: Writer, isBackward: boolean): Reader {
    const reel = this.#reel;
    writer.flush();
    const movedTo = reel.position < reel.length ? reel.position : undefined;
    reel.position = reel.length;
    writer.writeTrailers("EOF");
    const part = writer.finish();
    reel.position = Math.max(part.dataStart, movedTo ?? (isBackward ? part.dataEnd : 0));
    return new Reader({ ...writer.section, part }, this.#format, this.opening);
  }

  #checkOneVolume(section: OldSection): void {
    if (this.#set.continues(section))
      halt("invalid specification", "a file on several volumes cannot be read backward");
  }

  #room(): Report {
    return this.#side instanceof Writer && this.#format.isBlocked ? { room: this.#side.room } : DONE;
  }
}
