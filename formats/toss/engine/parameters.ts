import { refuseArgument } from "../../../codecs/arguments.ts";
import { aKey } from "../../access/key-syntax.ts";
import type { Key } from "../../access/keys.ts";
import { anything, aString, listOf, objectOf, optionsArgument, type Shape } from "../../media/options.ts";

export const PACKAGES = ["ADM", "SDM", "EDM", "EDM3"] as const;
export const OPEN_MODES = ["IN", "INOUT", "SOUT", "DOUT", "EXT"] as const;
export const SHARABILITIES = ["NPROT", "PROT", "EXCL"] as const;
export const FILE_ORGANISATIONS = ["standard", "indexed", "L", "X"] as const;
export const IO_OPTIONS = ["physical", "basic", "physical with delay", "basic with delay"] as const;
export const LOGGING_TYPES = ["none", "transaction", "function", "both"] as const;

/** `EDM` stands for versions 1 and 2, which differ only in where their code was kept. `EDM3` has no logging. */
export type Package = (typeof PACKAGES)[number];
export type OpenMode = (typeof OPEN_MODES)[number];
export type Sharability = (typeof SHARABILITIES)[number];
/** `indexed` means an indexed S-file under SDM, and an E-file under EDM. */
export type FileOrganisation = (typeof FILE_ORGANISATIONS)[number];
export type IoOption = (typeof IO_OPTIONS)[number];
export type Logging = (typeof LOGGING_TYPES)[number];

export interface FileSection {
  /** For a new file it may be left out: the first volume with room is taken. */
  readonly volume?: string;
  /** The size of a new section. A volume without one is where EDM may continue the file. */
  readonly records?: number;
}

/** The file parameter block of M23A chapter 5. To open an existing file with all its indexes, the name is enough. */
export interface FileParameters {
  readonly name: string;
  /** By default what the file is; a new file is indexed if it has keys. */
  readonly organisation?: FileOrganisation;
  readonly recordLength?: number;
  /** For a new file, the most compact by default. */
  readonly blocking?: number;
  /** Up to four. */
  readonly sections?: readonly FileSection[];
  /** The percentage of its size at OPEN by which the file grows when it is full; 0 by default. */
  readonly growthFactor?: number;
  readonly ioOption?: IoOption;
  readonly logging?: Logging;
  /** The indexes of a new file, the prime key first; or those to open, in the order that numbers them. */
  readonly keys?: readonly Key[];
  readonly indexVolume?: string;
  /** The size of a new I-file; by default from the formula of M23A 9.3.2. */
  readonly indexBlocks?: number;
  /** Stored with a new file as they are: six characters and three. */
  readonly created?: string;
  readonly retention?: string;
}

const SECTION: Shape<FileSection> = { volume: aString, records: anything };

/** The manual has a status for a wrong word or number, so those are left to the rules of OPEN. */
const PARAMETERS: Shape<FileParameters> = {
  name: aString,
  organisation: anything,
  recordLength: anything,
  blocking: anything,
  sections: listOf(objectOf(SECTION)),
  growthFactor: anything,
  ioOption: anything,
  logging: anything,
  keys: listOf(aKey),
  indexVolume: aString,
  indexBlocks: anything,
  created: anything,
  retention: anything,
};

/** What a block says, with the room that it has for index descriptors which it leaves to the file. */
export interface OpenRequest extends FileParameters {
  readonly descriptorRoom?: number;
}

export function isEdm(name: Package): boolean {
  return name === "EDM" || name === "EDM3";
}

export function creates(mode: OpenMode): boolean {
  return mode === "SOUT" || mode === "DOUT";
}

export function logsFunctions(logging: Logging | undefined): boolean {
  return logging === "function" || logging === "both";
}

/** What an OPEN asks for, where it gives no block. */
export function requestOf(given: string | FileParameters): OpenRequest {
  if (typeof given === "string") return { name: given };
  if (typeof given !== "object")
    refuseArgument("the file of task.open", "a name, parameters or a parameter block", given);
  return optionsArgument("task.open", given, PARAMETERS, "name");
}
