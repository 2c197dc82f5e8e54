import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { DeviceClass, FunctionName } from "../layouts/codes.ts";
import type { RibValues } from "../macro/keywords.ts";
import { CLASS_OF, type Assignment, type Device } from "./assignments.ts";
import { openDisk } from "./disk/opening.ts";
import { Hardware, WHOLE_FILE } from "./hardware.ts";
import { idleAtOpen, idleInApply } from "./no-effect.ts";
import {
  DONE,
  END_OF_FILE,
  halt,
  Halt,
  outcomeOf,
  type Answers,
  type Failure,
  type Opened,
  type Outcome,
  type Report,
} from "./outcome.ts";
import { bytesOf, padded, withCannedMessage } from "./records.ts";
import type { Data, DeviceRequest, OpenRequest, Request } from "./requests.ts";
import type { User } from "./sharing.ts";
import { isVariable, type IoBuffer, type Opening, type Processor, type Site } from "./site.ts";
import { applied, specificationFor, valuesOf } from "./specification.ts";
import { IMPERATIVE_USES, rowOf, type Row, type Use } from "./support.ts";
import { TapeFile } from "./tape/tape-file.ts";
import { CardFile } from "./unit-record/card-file.ts";
import { PrinterFile } from "./unit-record/printer-file.ts";

/** The file processing block. */
interface OpenFile {
  readonly device: Device;
  readonly processor: Processor;
  readonly hardware: Hardware;
  readonly inMemory: boolean;
  /** What OPEN is to say of its RIB. */
  readonly idle: Report;
  rib: RibValues;
  repeatedApply?: () => RibValues;
  repeatedQuery?: (answers: Answers) => void;
  /** The imperative that user label processing has interrupted. */
  interrupted?: Request;
}

/** These do no input or output, so a repeated DMAPY or DMQRY passes them by. */
const NOT_IO: readonly FunctionName[] = ["OPEN", "CLOSE", "DMAPY", "DMQRY", "DMLAB"];
const OPTIONAL: Report = { optionalFile: true };

function processorFor(assignment: Assignment, opening: Opening): Processor {
  if (assignment.device === "disk") return openDisk(assignment, opening);
  if (assignment.device === "tape") return new TapeFile(assignment, opening);
  return assignment.device === "printer" ? new PrinterFile(assignment, opening) : new CardFile(assignment, opening);
}

function useOf(row: Row, device: Device): Exclude<Use, "refused"> {
  const use = IMPERATIVE_USES[row](device);
  return use === "refused" ? halt("invalid imperative", `a ${device} file does not take ${row}`) : use;
}

/** One logical file of one job, open or not. Both APIs send every imperative through `perform`. */
export class AccessPath implements User {
  assignment: Assignment | undefined;
  /** CD$IMSUP. */
  suppressesMessages = false;
  #file: OpenFile | "absent" | undefined;
  #device: DeviceClass | undefined;

  constructor(
    readonly site: Site,
    readonly job: object,
    readonly name: string,
    /** CD$LINK. */
    readonly link: number,
  ) {}

  get isOpen(): boolean {
    return this.#file !== undefined;
  }

  /** Of the latest OPEN. */
  get device(): DeviceClass | undefined {
    return this.#device;
  }

  get opened(): Opened | undefined {
    return this.#present?.processor.opened;
  }

  get rib(): RibValues {
    return this.#present?.rib ?? {};
  }

  get charset(): Charset {
    return this.#present?.processor.charset ?? ebcdic037;
  }

  get buffer(): IoBuffer {
    return this.#present?.processor.buffer ?? { at: 0, turn: 0 };
  }

  get isInLabels(): boolean {
    return this.#present?.interrupted !== undefined;
  }

  /** `request` is asked for after any repeated DMAPY, which may move the areas that it is read from. */
  perform(imperative: FunctionName, request: () => Request): Outcome {
    const underWay = imperative === "DMLAB" ? this.#present?.interrupted?.imperative : undefined;
    let report: Report;
    try {
      report = this.#dispatch(imperative, request);
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      ({ report } = error);
    }
    return this.outcomeOf(report, underWay ?? imperative);
  }

  /** The outcome of a report, which the operator is told of if it is an error. */
  outcomeOf(report: Report, imperative: FunctionName): Outcome {
    const outcome = outcomeOf(report, imperative, this.#device);
    if (!outcome.ok && outcome.messageId !== 0 && outcome.condition !== "waiting") this.#announce(outcome);
    return outcome;
  }

  #announce({ errorCode, subCode, message }: Failure): void {
    const [code, type] = [errorCode, subCode].map((byte) => toHex(Uint8Array.of(byte)).toUpperCase());
    this.site.provisional.add("most error codes, and the sub codes");
    if (this.suppressesMessages) return;
    this.site.options.console?.(`DM${code} ${this.name} ${message}${subCode === 0 ? "" : ` TYPE=${type}`}`);
  }

  get #present(): OpenFile | undefined {
    return this.#file === "absent" ? undefined : this.#file;
  }

  #dispatch(imperative: FunctionName, request: () => Request): Report {
    const file = this.#file;
    if (this.site.sharing.isParked(this)) halt("path in use", "another task waits on this file");
    if (imperative === "OPEN") {
      if (file !== undefined) halt("file already open", "the file is open");
      this.#device = this.assignment && CLASS_OF[this.assignment.device];
      return this.#open(request() as OpenRequest);
    }
    if (file === undefined) return halt("file not open", `${imperative} needs an open file`);
    if (file === "absent") {
      if (imperative === "CLOSE") this.#file = undefined;
      return imperative === "DMINP" ? { ...END_OF_FILE, ...OPTIONAL } : OPTIONAL;
    }
    if (file.interrupted !== undefined && imperative !== "DMLAB") {
      halt("invalid macro sequence", "only DMLAB may be issued until label processing has been ended");
    }
    // Before the request is read, since the areas of an invalid imperative need not be there.
    if (imperative !== "DMCTL") useOf(imperative, file.device);
    if (NOT_IO.includes(imperative)) return this.#carryOut(file, request());
    if (file.repeatedApply !== undefined) this.#apply(file, file.repeatedApply());
    try {
      return this.#carryOut(file, request());
    } finally {
      file.repeatedQuery?.(file.processor.query?.() ?? {});
    }
  }

  #open(request: OpenRequest): Report {
    const { assignment = this.assignment, inMemory } = request;
    this.#device = assignment && CLASS_OF[assignment.device];
    if (assignment === undefined) {
      if (request.rib.OPTN !== "YES") halt("file not assigned", "the job assigns no device to this name");
      this.#file = "absent";
      return OPTIONAL;
    }
    const { device, faults } = assignment;
    const deviceClass = CLASS_OF[device];
    const given = { ...request.rib, ...valuesOf(assignment.overrides) };
    // Only a punch that also reads has a choice of direction.
    const TYPEFLE = device === "reader" ? "INPUT" : device === "punch" ? "OUTPUT" : given.TYPEFLE;
    const rib = specificationFor(deviceClass, { ...given, TYPEFLE }, inMemory);
    const hardware = new Hardware(deviceClass, faults);
    hardware.check(device === "punch" || device === "printer" ? "write" : "read", WHOLE_FILE);
    const opening = { ...request, rib, site: this.site, user: this, name: this.name, hardware };
    const processor = processorFor(assignment, opening);
    const report = processor.start();
    const values = { ...rib, ...processor.settled };
    const idle = idleAtOpen(given, { device: deviceClass, values, inMemory, hasFaults: faults !== undefined });
    const file = { device, processor, hardware, inMemory, idle, rib };
    this.#file = file;
    return this.#completed(file, request, report);
  }

  #carryOut(file: OpenFile, request: Request): Report {
    if (useOf(rowOf(request), file.device) !== "acted on") return DONE;
    switch (request.imperative) {
      case "OPEN":
        return this.#open(request);
      case "DMAPY":
        if (request.timing === "IMMED") return this.#apply(file, request.values());
        file.repeatedApply = request.timing === "REPEAT" ? request.values : undefined;
        return DONE;
      case "DMQRY":
        if (request.timing === "IMMED") request.receive(file.processor.query?.() ?? {});
        else file.repeatedQuery = request.timing === "REPEAT" ? request.receive : undefined;
        return DONE;
      default:
        return this.#transfer(file, request);
    }
  }

  #apply(file: OpenFile, given: RibValues): Report {
    const rib = applied(CLASS_OF[file.device], file.rib, given, file.inMemory);
    file.processor.apply?.(rib);
    file.rib = rib;
    return idleInApply(given, CLASS_OF[file.device]);
  }

  #transfer(file: OpenFile, request: DeviceRequest<Data>): Report {
    const { processor, interrupted } = file;
    const { readable, writable } = processor.opened;
    if (request.imperative === "DMINP" && !readable) halt("invalid imperative", "the file is open for output only");
    if (request.imperative === "DMOUT" && !writable && file.device !== "disk") {
      halt("invalid imperative", "the file is open for input only");
    }
    if (request.imperative === "DMOUT" || request.imperative === "DMUPD") {
      return this.#completed(file, request, processor.perform({ ...request, record: this.#recordIn(file, request) }));
    }
    if (request.imperative !== "DMLAB") return this.#completed(file, request, processor.perform(request));
    if (interrupted === undefined) halt("invalid macro sequence", "no label processing is under way");
    if (!request.isEnd) return processor.perform(request);
    file.interrupted = undefined;
    return this.#completed(file, interrupted, processor.perform(request));
  }

  /** The record as the processor takes it: a work area of another format is made up to a fixed length. */
  #recordIn({ processor, rib }: OpenFile, request: { record: Data; cannedMessage?: boolean }): Uint8Array {
    const { opened, pad = this.charset.space } = processor;
    const hasOwnLength = (rib.WKFM ?? "NO") !== "NO";
    let record = bytesOf(request.record, this.charset);
    if (request.cannedMessage === true && rib.WORK !== "NO" && (hasOwnLength || isVariable(opened))) {
      record = withCannedMessage(record, this.site);
    }
    const isPadded = opened.recordFormat.startsWith("FIX") && (hasOwnLength || typeof request.record === "string");
    return isPadded ? padded(record, opened.recordSize, pad) : record;
  }

  /** What follows the processor's part of an imperative. */
  #completed(file: OpenFile, request: Request, report: Report): Report {
    if (report.condition === "labels required") file.interrupted = request;
    else if (request.imperative === "CLOSE") {
      file.processor.release?.();
      this.#file = undefined;
      // Asked last, so that a fault here costs no records and leaves no file open.
      file.hardware.check(file.processor.opened.writable ? "write" : "read", WHOLE_FILE);
    } else if (request.imperative === "OPEN") return { ...report, ...file.idle, opened: file.processor.opened };
    else if (request.imperative === "DMINP" && file.rib.WKFM === "VARI") {
      const { most = Infinity } = request;
      if (report.record === undefined || report.record.length <= most) return report;
      const cut = { ...report, record: report.record.subarray(0, most), truncated: true };
      return file.rib.TRUNC === "YES" ? { ...cut, condition: "input truncated" } : cut;
    }
    return report;
  }
}
