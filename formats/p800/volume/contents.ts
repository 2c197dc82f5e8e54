import { commonest } from "../../../codecs/commonest.ts";
import { wordAt } from "../../../codecs/notations/back-links.ts";
import { plural } from "../../../codecs/wording.ts";
import { CARD_LENGTH, RECORD_HEAD, RECORD_TRAILER } from "../layouts/record.ts";
import { DATA_SIZE, HEADER_SIZE, SECTORS_IN_GRANULE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import { BLANK, blockedSize, unblockRecord } from "./blocking.ts";
import { FileData } from "./file-data.ts";
import { recordsPastCount, slackOf, type Leftover } from "./leftovers.ts";
import { dataSectorsIn, type Fault, type StoredFile, type Volume } from "./model.ts";
import { RecordStream, type Stretch } from "./record-stream.ts";
import { USED_AT, type Sectors } from "./sectors.ts";

/** A record, or a sector of a file that has no records. */
export interface Item {
  readonly bytes: Uint8Array;
  /** Its range in the file's stream, with its head and back pointer. */
  readonly start: number;
  readonly end: number;
  readonly doubt: string | undefined;
}

export interface Contents {
  readonly data: FileData;
  readonly isSequential: boolean;
  readonly items: Item[];
  /** What lies after the file's end, and is no part of it. */
  afterEnd: Item[];
  readonly faults: Fault[];
  /** The first sign of data that a count leaves out, where an older file may have left them as well. */
  leftOver?: Fault;
  /** Whether damage, and not an end, follows the last record. */
  isCut: boolean;
}

const AFTER_END = "it lies after the end of the file";
const PAST_COUNT = "it lies past its sector's count of bytes in use";

/** Whether a stream opens with a card image that has lost its length or its back pointer. */
function opensWithCard({ bytes }: RecordStream): boolean {
  const length = wordAt(bytes, 0);
  if (wordAt(bytes, 2) !== CARD_LENGTH) return false;
  if (length + RECORD_TRAILER === bytes.length || wordAt(bytes, bytes.length - 2) === HEADER_SIZE) return true;
  const text = bytes.subarray(RECORD_HEAD, length);
  return text.length > 0 && text.length <= CARD_LENGTH && text.every((code) => code >= BLANK && code < 0x7f);
}

/** The usual length of the records at the start of a file; undefined if none is there. */
export function recordLengthIn(sectors: Sectors, granules: readonly (number | undefined)[]): number | undefined {
  const opening = new FileData(sectors, dataSectorsIn(granules.slice(0, 1)));
  const { stream } =
    opening.stream.claimedSize(0) > DATA_SIZE ? new FileData(sectors, dataSectorsIn(granules.slice(0, 4))) : opening;
  const first = stream.nextSound(0);
  // Away from the start, one match may be chance.
  const next = first + stream.soundSize(first);
  const isRecord =
    next > first &&
    (first === 0 ||
      wordAt(stream.bytes, first + 2) === CARD_LENGTH ||
      next === stream.bytes.length ||
      stream.soundSize(next) > 0);
  if (isRecord) return wordAt(stream.bytes, first + 2);
  return opensWithCard(stream) ? CARD_LENGTH : undefined;
}

/** Source files have records. A user file may, or may be written at random by sector. */
export function isSequential(sectors: Sectors, { type, granules }: StoredFile): boolean {
  return type === "SC" || (type === "UF" && recordLengthIn(sectors, granules) !== undefined);
}

/** Reads one file's sectors as records, and says what is wrong with them. */
class RecordReading {
  readonly #stream: RecordStream;
  readonly #stretches: Stretch[];
  /** The number that back pointers give the first data sector, where most of them agree on one. */
  readonly #firstSector: number | undefined;
  readonly #addresses: (number | undefined)[];
  /** The number that each sector has in the back pointers that are right. */
  readonly #sectorNumbers = new Map<number, number>();
  /** Every length that has been seen is even. Where several are odd, the byte after them is only filling. */
  readonly #hasOddLengths: boolean;

  constructor(
    private readonly file: StoredFile,
    private readonly contents: Contents,
    isExcerpt: boolean,
  ) {
    const { stream, length, pieces } = contents.data;
    const toEnd = new RecordStream(pieces.slice(0, length).map((piece) => piece ?? new Uint8Array(DATA_SIZE)));
    const stretches = [...toEnd.stretches(isExcerpt ? toEnd.nextSound(0) : 0)];
    // An empty sector that cuts a record in two is damage, and not the end.
    const last = stretches.at(-1);
    const goesOn = last?.kind === "lost" && stream.nextSound(last.end) < stream.bytes.length;
    this.#stream = goesOn ? stream : toEnd;
    this.#stretches = goesOn ? [...stream.stretches()] : stretches;
    const sound = this.#stretches.filter(({ kind }) => kind === "sound");
    const { value, count } = commonest(
      sound.map((record) => this.#statedSector(record) - stream.pieceAt(record.start)),
    ) ?? { value: 0, count: 0 };
    this.#firstSector = count * 2 > sound.length ? value : undefined;
    this.#addresses = dataSectorsIn(file.addresses);
    for (const record of sound) {
      if (this.#isInPlace(record)) this.#sectorNumbers.set(stream.pieceAt(record.start), this.#statedSector(record));
    }
    this.#hasOddLengths = sound.filter(({ start }) => stream.claimedSize(start) % 2 === 1).length > 1;
  }

  read(): void {
    this.#readToEnd();
    this.#readPastCounts();
  }

  #readToEnd(): void {
    const { data, items } = this.contents;
    this.contents.isCut = this.#stretches.at(-1)?.kind === "lost";
    for (const stretch of this.#stretches) {
      if (stretch.kind === "end") return this.#readAfterEnd(stretch.start);
      // The lost sector has a finding of its own.
      if (data.touchesHole(stretch.start, stretch.end)) continue;
      const fault = this.#faultIn(stretch, `record ${items.length + 1}`);
      if (fault !== undefined) this.contents.faults.push({ ...fault, file: this.file });
      if (stretch.kind !== "lost") items.push(this.#item(stretch, fault?.message));
    }
    return this.#readAfterEnd(this.#stream.bytes.length);
  }

  #statedSector({ end }: Stretch): number {
    return wordAt(this.contents.data.stream.bytes, end - RECORD_TRAILER);
  }

  /** Where the count of sectors starts has not been seen, so any start will do, and so will the disc's own numbers. */
  #isInPlace(record: Stretch): boolean {
    return this.#isNumberOf(this.contents.data.stream.pieceAt(record.start), this.#statedSector(record));
  }

  #isNumberOf(piece: number, stated: number): boolean {
    return this.#firstSector === undefined || stated === this.#firstSector + piece || stated === this.#addresses[piece];
  }

  #hasTextPastLength({ start, end }: Stretch): boolean {
    const { stream } = this.contents.data;
    const filling = stream.bytes[end - RECORD_TRAILER - 1];
    return stream.claimedSize(start) < end - start && !this.#hasOddLengths && filling !== BLANK && filling !== 0;
  }

  #item(stretch: Stretch, doubt: string | undefined): Item {
    const { kind, start, end } = stretch;
    const { data } = this.contents;
    const size = kind === "sound" && !this.#hasTextPastLength(stretch) ? data.stream.claimedSize(start) : end - start;
    const bytes = unblockRecord(data.stream.bytes.subarray(start, start + size));
    return { bytes, start, end, doubt: doubt ?? data.doubtIn(start, end) ?? this.file.doubt };
  }

  #faultIn(stretch: Stretch, record: string): Fault | undefined {
    const { kind, start, end } = stretch;
    const { data } = this.contents;
    const stream = this.#stream;
    if (kind === "sound") {
      if (this.#isInPlace(stretch)) {
        if (!this.#hasTextPastLength(stretch)) return undefined;
        const message = `${record} has the odd length ${wordAt(stream.bytes, start)}, and one more character, which is read with it`;
        return { rule: rules.textPastLength, ...data.placeOf(start), message };
      }
      const expected = (this.#firstSector ?? 0) + stream.pieceAt(start);
      const message = `${record} points back to sector ${this.#statedSector(stretch)}, but starts in sector ${expected}`;
      // Where its neighbours are wrong too, the sector is out of place, and new pointers would only hide that.
      const rightWord = this.#sectorNumbers.get(stream.pieceAt(start));
      return { rule: rules.backPointer, ...data.placeOf(end - RECORD_TRAILER), message, rightWord };
    }
    if (kind === "bad-pointer") {
      const [stated, rightWord] = [wordAt(stream.bytes, end - 2), stream.offsetAt(start)];
      const message = `${record} points back to offset ${stated}, but starts at offset ${rightWord}`;
      return {
        rule: rules.backPointer,
        ...data.placeOf(end - 2),
        message,
        rightWord: this.#isInPlace(stretch) ? rightWord : undefined,
      };
    }
    const overruns = start + stream.claimedSize(start) > stream.bytes.length;
    const stated = `${record} has the length ${wordAt(stream.bytes, start)}${overruns ? ", which runs past the end of the file" : ""}`;
    const fault = { rule: overruns ? rules.recordOverruns : rules.recordDamaged, ...data.placeOf(start) };
    if (kind === "lost")
      return { ...fault, message: `${stated}, and no back pointer; ${end - start} bytes are passed over`, lost: {} };
    const length = end - start - RECORD_TRAILER;
    const isWhole = data
      .piecesIn(start, end)
      .slice(0, -1)
      .every((piece) => data.statedUse(piece) === DATA_SIZE);
    return {
      ...fault,
      message: `${stated}, but its back pointer makes it ${length}`,
      rightWord: isWhole ? length : undefined,
    };
  }

  #readAfterEnd(end: number): void {
    const { data, afterEnd, faults } = this.contents;
    const { stream } = data;
    let isOwn = false;
    for (let start = stream.nextSound(end); start < stream.bytes.length;) {
      const record: Stretch = { kind: "sound", start, end: start + stream.soundSize(start) };
      afterEnd.push(this.#item(record, AFTER_END));
      isOwn ||= this.#isInPlace(record);
      start = stream.nextSound(record.end);
    }
    const { file } = this;
    if (isOwn) {
      const message = `${afterEnd.length} records follow its end, perhaps from an older file; --deleted reads them`;
      faults.push({ rule: rules.dataAfterEnd, ...data.placeOf(afterEnd[0].start), file, message });
      return;
    }
    // An end mark's form has not been seen, but one with more than an empty record's bytes may be a spoilt length.
    const bytes = this.#stream.bytes.subarray(end);
    if (bytes.length <= blockedSize(0)) return;
    if (afterEnd.length === 0) afterEnd.push({ bytes, start: end, end: end + bytes.length, doubt: AFTER_END });
    const message = `${bytes.length} bytes in use start with what is taken for an end mark; --deleted reads them`;
    this.contents.leftOver = { rule: rules.dataPastCount, ...data.placeOf(end), file, message };
  }

  #readPastCounts(): void {
    const { data, afterEnd, faults } = this.contents;
    const records = Array.from({ length: data.length + 1 }, (_, piece) => recordsPastCount(data, piece))
      .flat()
      .filter(({ piece, statedSector }) => this.#isNumberOf(piece, statedSector));
    const [first] = records;
    const opening = data.length === 0 ? slackOf(data, 0) : undefined;
    const found = first === undefined ? (opening ? [opening] : []) : records;
    if (found.length === 0) return;
    const items = found.map((one) => itemPastCount(data, first ? { ...one, bytes: unblockRecord(one.bytes) } : one));
    this.contents.afterEnd = [...items, ...afterEnd].sort((left, right) => left.start - right.start);
    const what = first === undefined ? "data" : plural(records.length, "record");
    const fault = pastCountFault(this.file, found[0], what);
    // An older file does not explain one that has nothing else.
    if (data.length === 0 && first !== undefined) faults.push(fault);
    else this.contents.leftOver ??= fault;
  }
}

/** It has no range in the stream, and stands at the end of its sector's part. */
function itemPastCount({ stream }: FileData, { piece, bytes }: Leftover): Item {
  return { bytes, start: stream.starts[piece + 1], end: stream.starts[piece + 1], doubt: PAST_COUNT };
}

function pastCountFault(file: StoredFile, { sector, at, piece }: Leftover, what: string): Fault {
  const message = `there is more past the count of bytes in use, from data sector ${piece + 1} on: ${what}, which --deleted reads`;
  return { rule: rules.dataPastCount, sector, at, file, message };
}

function readSectors(file: StoredFile, contents: Contents): void {
  const { data, items, afterEnd, faults } = contents;
  // One short sector after full ones is a natural end.
  const shortAt = data.pieces.findIndex((used) => used !== undefined && used.length < DATA_SIZE);
  const endsNaturally = shortAt > 0 && shortAt === data.length - 1;
  for (const [piece, used] of data.pieces.entries()) {
    const [start, end] = [data.stream.starts[piece], data.stream.starts[piece + 1]];
    if (piece < data.length) {
      const slack = slackOf(data, piece);
      const doubt =
        used === undefined ? "the sector is lost, and reads as zeroes" : (data.doubtIn(start, end) ?? file.doubt);
      items.push({ bytes: data.stream.bytes.subarray(start, end), start, end, doubt });
      if (slack === undefined) continue;
      afterEnd.push(itemPastCount(data, slack));
      contents.leftOver ??= pastCountFault(file, slack, "data");
      continue;
    }
    const bytes = used?.length === 0 ? data.wholeSector(piece) : used;
    if (bytes === undefined) continue;
    // Old data in the last granule may be usual. Data in a later one, or in place of any, are not.
    const isOdd =
      data.length === 0 ||
      piece >= data.length + SECTORS_IN_GRANULE ||
      (piece === data.length && used?.length === 0 && data.statedUse(piece + 1) > 0);
    const sector = data.numbers[piece] ?? 0;
    const message = "sectors with data follow the empty one that ends it; --deleted reads them";
    const fault = { rule: rules.dataAfterEnd, sector, at: 0, file, message };
    if (isOdd && !faults.some(({ rule }) => rule === rules.dataAfterEnd)) faults.push(fault);
    const isMoreThanFilling = used?.length !== 0 || (piece === data.length && data.sectors.holdsData(sector));
    if (!isOdd && !endsNaturally && isMoreThanFilling) contents.leftOver ??= { ...fault, rule: rules.dataPastCount };
    afterEnd.push({ bytes, start, end, doubt: AFTER_END });
  }
}

function sectorFaults(file: StoredFile, data: FileData): Fault[] {
  const faults: Fault[] = [];
  const within = data.numbers.slice(0, data.length);
  const missing = within.filter((sector, piece) => sector !== undefined && data.pieces[piece] === undefined);
  if (missing.length > 0) {
    const message = `the image lacks ${missing.length} of its sectors, from sector ${missing[0]}`;
    faults.push({ rule: rules.sectorMissing, sector: (file.granules[0] ?? 0) + 1, at: 0, file, message, lost: {} });
  }
  for (const [piece, sector] of within.entries()) {
    const used = data.statedUse(piece);
    if (sector === undefined || used <= DATA_SIZE) continue;
    const rightWord = piece + 1 < data.length ? DATA_SIZE : undefined;
    faults.push({
      rule: rules.sectorCount,
      sector,
      at: USED_AT,
      file,
      rightWord,
      message: `a sector claims ${used} bytes, and holds ${DATA_SIZE}`,
    });
  }
  return faults;
}

/** Everything that can be read of a file. */
export function contentsOf({ kind, sectors }: Pick<Volume, "kind" | "sectors">, file: StoredFile): Contents {
  const data = new FileData(sectors, kind === "excerpt" ? [0] : dataSectorsIn(file.granules));
  const contents: Contents = {
    data,
    isSequential: isSequential(sectors, file),
    items: [],
    afterEnd: [],
    isCut: false,
    faults: sectorFaults(file, data),
  };
  if (contents.isSequential) new RecordReading(file, contents, kind === "excerpt").read();
  else readSectors(file, contents);
  // One finding is enough to send the reader to --deleted.
  if (contents.faults.some(({ rule }) => rule === rules.dataAfterEnd)) contents.leftOver = undefined;
  return contents;
}
