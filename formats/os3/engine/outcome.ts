import { readUint } from "../../../codecs/bytes.ts";
import type { Input, Value } from "../../../codecs/layout.ts";
import { orThrow as anyOrThrow, StatusError as AnyStatusError } from "../../access/outcome.ts";
import { errorCodes, type DeviceClass, type FunctionName } from "../layouts/codes.ts";
import { filenameC, filenameCBits } from "../layouts/filenamec.ts";
import type { keyInformation } from "../layouts/key-information.ts";
import type { Keyword, RibValues } from "../macro/keywords.ts";
import { CAUSES, type Condition, type FlagName } from "./conditions.ts";

export type RecordFormatName = "FIXUNB" | "FIXBLK" | "VARUNB" | "VARBLK" | "UNDEF";

/** The CDIB and a block descriptor have two bytes for a size. */
export const LARGEST_SIZE = 0xffff;

/** What a successful OPEN tells (appendix A.1). */
export interface Opened {
  readonly device: DeviceClass;
  readonly existing: boolean;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly recordFormat: RecordFormatName;
  /** The greatest, with the 4-byte descriptor of a variable-length record. */
  readonly recordSize: number;
  readonly bufferSize: number;
  readonly disk?: { readonly indexed: boolean; readonly rcb: boolean; readonly indexSectors: number };
  readonly tape?: { readonly blockNumbers: boolean };
  readonly card?: { readonly inputBufferSize: number };
  readonly printer?: { readonly overflowLine: number; readonly formLines: number };
}

/** CM$KEYIN. The indicators that are off are left out. */
export type KeyInformation = Partial<Omit<Value<typeof keyInformation>, `undefined${string}`>>;

/** What DMQRY can tell (appendix B.4). */
export type Answers = Pick<RibValues, "NUMREC" | "KEY1" | "KEY2" | "KEY3" | "KEY4" | "KEY5">;

/** What an imperative hands back beside its status. */
export interface Completion {
  readonly opened?: Opened;
  /** Without a descriptor. After DMOUT with OUTF=YES, the record last retrieved. */
  readonly record?: Uint8Array;
  /** SKAD. */
  readonly recordNumber?: number;
  /** KARG. */
  readonly key?: Uint8Array;
  readonly keyInformation?: KeyInformation;
  /** The record was cut short, whether or not TRUNC=YES makes that an exception. */
  readonly truncated?: boolean;
  /** VARBLD: the bytes left in the tape block. */
  readonly room?: number;
  /** CT$LCODE and CT$INPUT, while user labels are processed. */
  readonly labels?: { readonly stage: "open" | "volume close" | "file close"; readonly input: boolean };
  readonly label?: Uint8Array;
  /** Of a user label that was written to a tape with block numbers. */
  readonly blockNumber?: number;
  readonly answers?: Answers;
  /** After OPEN and DMAPY: the keywords that had no effect, each with the words that say why. */
  readonly noEffect?: Partial<Record<Keyword, string>>;
}

export interface Success extends Completion {
  readonly ok: true;
  readonly condition: "done";
  readonly conditionCode: 0;
  /** CD$IOPT: the file is optional, and is not there. */
  readonly optionalFile: boolean;
}

export interface Failure extends Completion {
  readonly ok: false;
  readonly condition: Condition;
  /** 1 for an error, 2 for an exception (appendix A.4). */
  readonly conditionCode: 1 | 2;
  readonly optionalFile: boolean;
  readonly errorCode: number;
  readonly subCode: number;
  /** 0 where there is no message. Provisional: otherwise the error code. */
  readonly messageId: number;
  readonly filenameC: number;
  /** The bits of `filenameC` that are on. */
  readonly flags: readonly FlagName[];
  readonly message: string;
}

export type Outcome<Result = unknown> = (Success & Result) | Failure;

/** How an imperative ended, as a processor sees it. Without a condition, it succeeded. */
export interface Report extends Completion {
  readonly condition?: Condition;
  readonly message?: string;
  readonly optionalFile?: boolean;
  /** A bit of filenameC beside those of the condition. */
  readonly senseBit?: FlagName;
}

export const DONE: Report = {};
export const END_OF_FILE: Report = { condition: "end of file" };

/** Carries a report out of a processor. It never leaves the engine. */
export class Halt extends Error {
  constructor(readonly report: Report) {
    super(report.message);
  }
}

export function halt(condition: Condition, message: string, completion?: Completion): never {
  throw new Halt({ ...completion, condition, message });
}

const FOUND_IN: Partial<Record<FunctionName, FlagName>> = { OPEN: "errorInOpen", CLOSE: "errorInClose" };

/** A file with no device has only the bits that all devices share, so any device serves. */
export function outcomeOf(report: Report, imperative: FunctionName, device: DeviceClass = "tape"): Outcome {
  const { condition, optionalFile = false } = report;
  if (condition === undefined) return { ok: true, conditionCode: 0, optionalFile, ...report, condition: "done" };
  const { error, subCode, flags: own } = CAUSES[condition];
  const where = error === "exception" ? undefined : FOUND_IN[imperative];
  const { senseBit, ...told } = report;
  const named = [...own, senseBit, where].filter((name) => name !== undefined);
  const flags = named.filter((name) => name in filenameCBits[device]);
  const bits = { variant: device, ...Object.fromEntries(flags.map((name) => [name, true])) };
  return {
    ...told,
    ok: false,
    condition,
    conditionCode: error === "exception" ? 2 : 1,
    optionalFile,
    errorCode: errorCodes[error],
    subCode,
    messageId: error === "exception" || error === "record not found" ? 0 : errorCodes[error],
    filenameC: readUint(filenameC.encode({ flags: bits } as Input<typeof filenameC>, { device }), 0, filenameC.size),
    flags,
    message: report.message ?? condition,
  };
}

// The class and the function that all engines share, with this engine's types.
export const StatusError: typeof AnyStatusError<Failure> = AnyStatusError;
export type StatusError = AnyStatusError<Failure>;

export const orThrow: <Result extends Success>(outcome: Result | Failure) => Result = anyOrThrow;
