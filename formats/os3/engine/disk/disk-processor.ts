import { isWithin } from "../../../../codecs/ranges.ts";
import { dataBytes } from "../../../media/options.ts";
import { keyKeywords, type RibValues } from "../../macro/keywords.ts";
import { IndexFault } from "../../miram/index-node.ts";
import type { MiramFile, MiramRecord, MiramResult } from "../../miram/miram-file.ts";
import { SECTOR } from "../../volume/geometry.ts";
import type { Section } from "../../volume/section.ts";
import { DONE, END_OF_FILE, halt, type Answers, type Opened, type Report } from "../outcome.ts";
import { bytesOf, DESCRIPTOR, padded, withDescriptor } from "../records.ts";
import type { DeviceRequest, DiskOptions, InputRequest, OutputRequest, SelectOptions } from "../requests.ts";
import { askToMount, type IoBuffer, type Opening, type Processor } from "../site.ts";
import { bufferSizeFor, hasIndexAreas } from "./label-parameters.ts";
import { Positions, type Found } from "./positions.ts";
import { reportOf } from "./results.ts";

export interface DiskSettings {
  readonly existing: boolean;
  /** ACCESS is SRD or SRDO. */
  readonly isReader: boolean;
  /** Why the image may not be changed. */
  readonly protection: string | undefined;
}

type Processing = NonNullable<RibValues["PROC"]>;

const NO_KEY = { size: 0, location: 0, duplicates: false, changeable: false };
const NOT_FOUND: Report = { condition: "record not found" };

/** One path to a MIRAM file. */
export class DiskProcessor implements Processor {
  readonly opened: Opened;
  readonly #positions: Positions;
  #rib: RibValues;
  #bufferSize: number;
  /** The record most recently retrieved, and whether it may still be updated or deleted. */
  #current: { readonly number: number; readonly isForChange: boolean } | undefined;
  /** Which way DMFEV is meant. */
  #isWriting: boolean;
  /** Under VMNT=ONE, the volume that is on the drive, from 0. */
  #mounted = 0;
  #retrievals = 0;

  constructor(
    private readonly file: MiramFile,
    private readonly section: Section,
    private readonly opening: Opening,
    private readonly settings: DiskSettings,
  ) {
    const { variable, recordSize, rcb, keys, indexBlockSize } = file.format;
    const indexed = keys.length > 0 && hasIndexAreas(opening);
    this.#rib = opening.rib;
    this.#bufferSize = bufferSizeFor(file.format, opening.rib);
    this.#positions = new Positions(file);
    this.#isWriting = !settings.existing;
    this.opened = {
      device: "disk",
      existing: settings.existing,
      readable: true,
      writable: !settings.isReader && settings.protection === undefined,
      recordFormat: variable ? "VARUNB" : "FIXUNB",
      recordSize,
      bufferSize: this.#bufferSize,
      disk: { indexed, rcb, indexSectors: indexed ? indexBlockSize / SECTOR : 0 },
    };
  }

  get buffer(): IoBuffer {
    return { at: 0, turn: Math.max(0, this.#retrievals - 1) };
  }

  get settled(): RibValues {
    const { rcb, indexOnlyOutput } = this.file.format;
    return { RCB: rcb ? "YES" : "NO", INDOUT: indexOnlyOutput ? "YES" : "NO" };
  }

  start(): Report {
    return { recordNumber: this.file.recordCount + 1 };
  }

  perform(request: DeviceRequest): Report {
    try {
      return this.#dispatch(request);
    } catch (error) {
      if (error instanceof IndexFault) halt("invalid index condition", error.message);
      throw error;
    }
  }

  apply(rib: RibValues): void {
    this.#bufferSize = bufferSizeFor(this.file.format, rib);
    this.#rib = rib;
  }

  query(): Answers {
    const keys = keyKeywords.map((name, index) => [name, { ...(this.file.format.keys[index] ?? NO_KEY) }]);
    return { NUMREC: this.file.recordCount, ...(Object.fromEntries(keys) as Answers) };
  }

  release(): void {
    this.opening.site.sharing.leave(this.opening.user);
  }

  #dispatch(request: DeviceRequest): Report {
    switch (request.imperative) {
      case "DMINP":
        return this.#input(request);
      case "DMOUT":
        return this.#releasing(() => this.#output(request));
      case "DMUPD":
        return this.#change((number) => this.file.update(number, this.#stored(request.record)));
      case "DMDEL":
        if (!this.file.format.rcb) halt("invalid imperative", "DMDEL needs a file with RCB=YES");
        return this.#change((number) => this.file.delete(number));
      case "DMERS":
        return this.#releasing(() => this.#erase(this.#numberIn(request)));
      case "DMSEL":
        return this.#select(request);
      case "DMFEV":
        return this.#endVolume();
      default:
        return DONE;
    }
  }

  #input(request: InputRequest): Report {
    const processing = this.#processing(request, true);
    const { retrieval = this.#rib.RETR ?? "INF" } = request;
    const mode = this.#mode(request, processing === "UNK" ? request.recordNumber : request.key);
    const isForChange = retrieval !== "INF" && processing !== "INDO";
    if (processing === "INDO") this.#checkSeekAddress();
    if (isForChange) this.#checkWritable();
    if (mode !== "SEQ" || processing !== "UNK") this.#checkOneBuffer("keyed or random input");
    const found = mode === "SEQ" ? this.#next(processing) : this.#atRandom(request, processing);
    [this.#current, this.#isWriting] = [undefined, false];
    if (found === undefined) {
      if (isForChange) this.opening.site.sharing.unlock(this.opening.user);
      return mode === "SEQ" ? END_OF_FILE : NOT_FOUND;
    }
    const { hardware } = this.opening;
    const isBad = hardware.hasParityError("read", found.number);
    if (isForChange) this.#lock(found.number);
    if (mode !== "RANH") this.#positions.moveTo(found, "after");
    if (processing === "UNK" && this.file.format.oneVolumeMounted) this.#mount(this.#positions.volume);
    const doubt = isBad ? hardware.parityErrorAt(found.number) : found.record && this.file.doubtOf(found.number);
    if (doubt !== undefined) return { condition: "data check", message: doubt, recordNumber: found.number };
    if (found.record !== undefined) this.#current = { number: found.number, isForChange };
    this.#retrievals++;
    return this.#retrieved(found);
  }

  #next(processing: Processing): Found | undefined {
    return processing === "UNK" ? this.#positions.nextUnkeyed() : this.#positions.nextKeyed(processing === "INDO");
  }

  #atRandom(request: DiskOptions, processing: Processing): Found | undefined {
    if (processing !== "UNK") return this.#positions.byKey("EQ", this.#keyIn(request), processing === "INDO");
    this.#checkAllMounted();
    return this.#positions.byNumber("EQ", this.#numberIn(request));
  }

  #retrieved({ number, record, entry }: Found): Report {
    const hasKey = record?.keyed === true && this.opened.disk?.indexed === true;
    const key = entry?.key ?? (hasKey ? this.file.keyOf(this.#positions.keyNumber, record.bytes) : undefined);
    const isAhead =
      key !== undefined && this.#positions.isDuplicateAhead(entry ?? { key, record: number, indexOnly: false });
    return {
      record: record && this.#data(record),
      recordNumber: number,
      key: key?.slice(),
      keyInformation: {
        ...(record?.keyed === true && { keyedRecord: true }),
        ...(isAhead && { duplicateKeyAhead: true }),
      },
    };
  }

  #output(request: OutputRequest): Report {
    const { file } = this;
    const processing = this.#processing(request, false);
    const isRandom = this.#mode(request, request.recordNumber) !== "SEQ";
    this.#checkWritable();
    if (processing !== "INDO") this.#checkWorkArea("DMOUT");
    if (isRandom) this.#checkAllMounted();
    if (isRandom) this.#checkOneBuffer("random output");
    const number = isRandom ? this.#numberIn(request) : file.recordCount + 1;
    this.#lock(number);
    const result = this.#writing(number, () =>
      processing === "INDO"
        ? file.writeIndexOnly(this.#positions.keyNumber, this.#keyIn(request).slice(), number)
        : file.write(this.#stored(request.record), processing === "KEY", number),
    );
    if (result.status !== "ok") return reportOf(result);
    this.#isWriting = true;
    if (file.format.oneVolumeMounted) this.#mount(file.outputVolume);
    const last = this.#rib.OUTF === "YES" && this.#current !== undefined ? file.read(this.#current.number) : undefined;
    return { ...reportOf(result), recordNumber: number, record: last && this.#data(last) };
  }

  /** DMUPD and DMDEL. */
  #change(change: (number: number) => MiramResult): Report {
    const { site, user } = this.opening;
    const current = this.#current;
    this.#checkWritable();
    if (current?.isForChange !== true) halt("invalid macro sequence", "no record has been retrieved with MOD or REP");
    if (this.#rib.ACCESS === "SADD" && !site.sharing.hasBlocks(user)) {
      halt("block not locked", `the lock on record ${current.number} has been released`);
    }
    if (this.file.read(current.number)?.keyed === true) {
      this.#checkWorkArea("a change to a keyed record");
      this.#checkIndexed();
    }
    const result = this.#writing(current.number, () => change(current.number));
    site.sharing.unlock(user);
    if (result.status === "ok") this.#current = { ...current, isForChange: false };
    return reportOf(result);
  }

  /** With VRFY=YES the record is read again. One that fails then has been written all the same. */
  #writing(number: number, write: () => MiramResult): MiramResult {
    const { hardware } = this.opening;
    hardware.check("write", number);
    const result = write();
    if (result.status === "ok" && this.#rib.VRFY === "YES" && hardware.hasParityError("read", number)) {
      halt("output parity check", `record ${number} has a parity error as it was written`, { recordNumber: number });
    }
    return result;
  }

  #erase(number: number): Report {
    this.#checkWritable();
    this.#lock(number, Infinity);
    this.opening.hardware.check("write", number);
    const result = this.file.erase(number);
    if (result.status === "ok") this.#current = undefined;
    return reportOf(result);
  }

  #select(request: SelectOptions): Report {
    const { relation, partial, keyOfReference } = request;
    const processing = this.#processing(request, true, keyOfReference !== undefined);
    const positions = this.#positions;
    if (processing === "UNK" && (partial ?? keyOfReference) !== undefined) {
      halt("invalid imperative", "PKEY and KREF need keyed or index-only processing");
    }
    if (keyOfReference !== undefined) {
      if (this.file.format.keys[keyOfReference - 1] === undefined) {
        halt("invalid index condition", `the file has no key ${keyOfReference}`);
      }
      positions.changeKey(keyOfReference);
    }
    if (relation === undefined) {
      return keyOfReference === undefined ? halt("invalid imperative", "DMSEL needs a relation or KREF") : DONE;
    }
    if (relation === "EOF") {
      positions.moveToEnd(processing !== "UNK");
      return DONE;
    }
    const found =
      processing === "UNK"
        ? positions.byNumber(relation, relation === "BOF" ? 1 : this.#numberIn(request, 0))
        : positions.byKey(
            relation,
            relation === "BOF" ? new Uint8Array(0) : this.#keyIn(request, partial),
            processing === "INDO",
          );
    if (found === undefined) return NOT_FOUND;
    positions.moveTo(found, "before");
    return { recordNumber: found.number, key: found.entry?.key.slice() };
  }

  #endVolume(): Report {
    if (!this.file.format.oneVolumeMounted) return DONE;
    if (!this.#isWriting) this.#positions.leaveVolume();
    else if (!this.file.endVolume()) halt("no next volume", "the job assigns no further volume with room");
    this.#mount(this.#isWriting ? this.file.outputVolume : this.#positions.volume);
    return DONE;
  }

  #mount(volume: number): void {
    const serial = this.file.serials.at(volume);
    if (volume !== this.#mounted && serial !== undefined) askToMount(this.opening, serial);
    this.#mounted = volume;
  }

  /** A typed program shows what it means by the argument that it gives. KARG and SKAD in memory show nothing. */
  #processing(request: DiskOptions, isSearch: boolean, namesKey: boolean = false): Processing {
    const { PROC = "UNK" } = this.#rib;
    const isByKey = (namesKey || request.key !== undefined) && PROC === "UNK";
    const isByNumber = isSearch && request.recordNumber !== undefined && request.key === undefined;
    const implied = isByKey ? "KEY" : isByNumber ? "UNK" : PROC;
    const processing = request.processing ?? (this.opening.inMemory ? PROC : implied);
    if (processing !== "UNK") this.#checkIndexed();
    return processing;
  }

  #mode(request: DiskOptions, argument: unknown): NonNullable<RibValues["MODE"]> {
    const { MODE = "SEQ" } = this.#rib;
    return request.mode ?? (MODE === "SEQ" && argument !== undefined && !this.opening.inMemory ? "RAN" : MODE);
  }

  #numberIn({ recordNumber }: DiskOptions, least: number = 1): number {
    if (recordNumber === undefined) halt("invalid specification", "the imperative needs a record number (SKAD)");
    if (Number.isInteger(recordNumber) && recordNumber >= least) return recordNumber;
    return halt("invalid record number", `records are numbered from 1, so there is no record ${recordNumber}`);
  }

  #keyIn({ key }: DiskOptions, partial?: number): Uint8Array {
    const { size } = this.file.format.keys[this.#positions.keyNumber - 1];
    const length = partial ?? size;
    if (key === undefined) halt("invalid specification", "the imperative needs a key (KARG)");
    const bytes = typeof key === "string" ? padded(bytesOf(key), length) : dataBytes("a key", key);
    const fits = bytes.length >= length && (bytes.length <= size || this.opening.inMemory);
    if (fits && isWithin(length, 1, size)) return bytes.subarray(0, length);
    return halt(
      "invalid index condition",
      `key ${this.#positions.keyNumber} has ${size} bytes, not ${partial ?? bytes.length}`,
    );
  }

  #data({ bytes }: MiramRecord): Uint8Array {
    return this.file.format.variable ? bytes.subarray(DESCRIPTOR) : bytes;
  }

  #stored(data: Uint8Array): Uint8Array {
    return this.file.format.variable ? withDescriptor(data) : data;
  }

  /** Under SADD, takes the blocks that a buffer starting at the record would hold. */
  #lock(number: number, sectors: number = this.#bufferSize / SECTOR): void {
    if (this.#rib.ACCESS !== "SADD") return;
    const { first } = this.file.sectorsOf(number);
    const { site, user } = this.opening;
    if (site.sharing.lock(user, this.section, { first, last: first + sectors - 1 })) return;
    halt("waiting", `another job has locked the blocks of record ${number}`);
  }

  /** For imperatives whose lock lasts no longer than they do. */
  #releasing(imperative: () => Report): Report {
    try {
      return imperative();
    } finally {
      this.opening.site.sharing.unlock(this.opening.user);
    }
  }

  #checkWritable(): void {
    if (this.settings.isReader) halt("invalid imperative", `ACCESS=${this.#rib.ACCESS} allows only reading`);
    if (this.settings.protection !== undefined) halt("write protected", this.settings.protection);
  }

  #checkIndexed(): void {
    if (this.opened.disk?.indexed === true) return;
    const lack = this.file.format.keys.length === 0 ? "a file that has keys" : "INDA, INDS and KARG in the RIB";
    halt("invalid imperative", `index operations need ${lack}`);
  }

  #checkWorkArea(what: string): void {
    if (this.#rib.WORK === "NO") halt("invalid imperative", `${what} on disk needs a work area`);
  }

  #checkSeekAddress(): void {
    if (this.opening.inMemory && this.#rib.SKAD === undefined)
      halt("invalid specification", "index-only input needs SKAD");
  }

  #checkOneBuffer(what: string): void {
    if (this.#rib.IOA2 !== undefined) halt("invalid imperative", `IOA2 allows no ${what}`);
  }

  #checkAllMounted(): void {
    if (this.file.format.oneVolumeMounted) halt("invalid imperative", "VMNT=ONE allows no access by record number");
  }
}
