import type { RibValues } from "../macro/keywords.ts";
import type { Assignment } from "./assignments.ts";
import type { Answers } from "./outcome.ts";

/** Text is put into the file's code, and padded with blanks where the length is fixed. */
export type Data = Uint8Array | string;

export const TAPE_MOTIONS = ["BSF", "BSR", "ERG", "FSF", "FSR", "REW", "RUN", "WTM"] as const;

/** The words that the macros take as operands. */
export const CHOICES = {
  retrieval: ["INF", "MOD", "REP"],
  processing: ["UNK", "KEY", "INDO"],
  mode: ["SEQ", "RAN", "RANH"],
  relation: ["EQ", "GT", "GE", "BOF", "EOF"],
  code: [...TAPE_MOTIONS, "TRUNC", "RELSE", "SK", "SP", "PRTOV", "SS"],
  action: ["SKIP", "REPORT"],
  timing: ["IMMED", "REPEAT", "END"],
} as const;

export type TapeMotion = (typeof TAPE_MOTIONS)[number];
export type Relation = (typeof CHOICES.relation)[number];

export interface OpenOptions {
  /** CD$INIT: erase the file. On tape, it also allows other files to be written over. */
  readonly initialise?: boolean;
  /** CD$IEXT: add to a tape file. */
  readonly extend?: boolean;
  /** The 256 bytes that ITBL would point to. */
  readonly inputTable?: Uint8Array;
  /** The 256 bytes that OTBL would point to. */
  readonly outputTable?: Uint8Array;
}

/** The operands that only MIRAM heeds. Each overrides the RIB for one imperative. */
export interface DiskOptions {
  readonly processing?: RibValues["PROC"];
  readonly mode?: RibValues["MODE"];
  /** KARG. */
  readonly key?: Data;
  /** SKAD. */
  readonly recordNumber?: number;
}

export interface InputOptions extends DiskOptions {
  readonly retrieval?: RibValues["RETR"];
  /** With WKFM=VARI: the most bytes of data to take. */
  readonly most?: number;
}

export interface OutputOptions extends DiskOptions {
  /** CD$ICMSG: a record that starts with `$` names a canned message. */
  readonly cannedMessage?: boolean;
}

export interface SelectOptions extends Omit<DiskOptions, "mode"> {
  readonly relation?: Relation;
  /** PKEY: how many leading bytes of the key count. */
  readonly partial?: number;
  /** KREF: the new key of reference, from 1. */
  readonly keyOfReference?: number;
}

/** The forms of DMCTL. */
export type Control =
  | { readonly code: TapeMotion | "TRUNC" | "RELSE" }
  | { readonly code: "SK" | "SP"; readonly immediate?: number; readonly delayed?: number }
  | { readonly code: "PRTOV"; readonly channel?: number; readonly action?: "SKIP" | "REPORT" }
  | { readonly code: "SS"; readonly stacker?: number };

export type Timing = (typeof CHOICES.timing)[number];

export interface OpenRequest extends OpenOptions {
  readonly imperative: "OPEN";
  readonly rib: RibValues;
  /** Whether the RIB's addresses are real, so that the areas which it does not name are lacking. */
  readonly inMemory: boolean;
  /** From a file control block in memory, in place of job control. */
  readonly assignment?: Assignment;
}

export type InputRequest = InputOptions & { readonly imperative: "DMINP" };
export type OutputRequest<Record = Uint8Array> = OutputOptions & {
  readonly imperative: "DMOUT";
  readonly record: Record;
};

/** What a device's processor may be asked. */
export type DeviceRequest<Record = Uint8Array> =
  | InputRequest
  | OutputRequest<Record>
  | { readonly imperative: "DMUPD"; readonly record: Record }
  | { readonly imperative: "DMERS"; readonly recordNumber: number | undefined }
  | (SelectOptions & { readonly imperative: "DMSEL" })
  | (Control & { readonly imperative: "DMCTL" })
  | { readonly imperative: "DMLAB"; readonly isEnd: boolean; readonly label?: Data }
  | { readonly imperative: "CLOSE" | "DMDEL" | "DMFEV" | "DMBRK" };

/** One imperative, from either API. The functions of DMAPY and DMQRY are called each time that they are due. */
export type Request =
  | OpenRequest
  | DeviceRequest<Data>
  | { readonly imperative: "DMAPY"; readonly timing: Timing; readonly values: () => RibValues }
  | { readonly imperative: "DMQRY"; readonly timing: Timing; readonly receive: (answers: Answers) => void };
