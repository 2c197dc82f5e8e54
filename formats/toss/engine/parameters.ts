import { bytesArgument, refuseArgument } from "../../../codecs/arguments.ts";
import { DecodeError } from "../../../codecs/errors.ts";
import { aKey } from "../../access/key-syntax.ts";
import type { Key } from "../../access/keys.ts";
import { anything, aString, listOf, objectOf, optionsArgument, type Shape } from "../../media/options.ts";
import { descriptorOfKey, keyOfDescriptor } from "../indexes/descriptors.ts";
import { fileParameterBlock } from "../layouts/parameter-block.ts";
import { failure, type Failure } from "./outcome.ts";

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

/** What the block of an L or X file tells beyond its parameters. */
export interface FileUse {
  readonly lastRecordNumber: number;
  readonly users: number;
  readonly sharability: "shared" | "exclusive";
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

/** A name that was not supplied is zeroes or spaces. */
function supplied(name: string): string | undefined {
  return name.replace(/[\0 ]+$/, "") || undefined;
}

const PLAIN_SIZE = fileParameterBlock.offsets.extension;

function cutShort(block: Uint8Array, error: DecodeError): Failure {
  const { name } = fileParameterBlock.get(block, 0, "organisation");
  if (name !== "indexed") return failure("incorrect file descriptor block length", error.message);
  if (block.length > PLAIN_SIZE) return failure("file descriptor area too small", error.message);
  return failure("file descriptor not present", "the block says that the file is indexed, but ends before its indexes");
}

/** What an OPEN asks for, in any of the forms that it takes. */
export function requestOf(given: string | FileParameters | Uint8Array, mode: OpenMode): OpenRequest | Failure {
  if (typeof given === "string") return { name: given };
  if (ArrayBuffer.isView(given) || given instanceof ArrayBuffer)
    return requestIn(bytesArgument("the block of task.open", given), mode);
  if (typeof given !== "object")
    refuseArgument("the file of task.open", "a name, parameters or a parameter block", given);
  return optionsArgument("task.open", given, PARAMETERS, "name");
}

export function requestIn(block: Uint8Array, mode: OpenMode): OpenRequest | Failure {
  if (block.length < PLAIN_SIZE) {
    const message = `a file parameter block has at least ${PLAIN_SIZE} bytes, not ${block.length}`;
    return failure("incorrect file descriptor block length", message);
  }
  try {
    return decodeRequest(block, mode);
  } catch (error) {
    if (error instanceof DecodeError) return cutShort(block, error);
    throw error;
  }
}

function decodeRequest(block: Uint8Array, mode: OpenMode): OpenRequest | Failure {
  const { value, size } = fileParameterBlock.read(block);
  const { recordLength, blocking, growthFactor, deviceType, organisation, ioOption, logging, extension } = value;
  if (deviceType !== 1 && (deviceType !== 0 || creates(mode))) {
    return failure("incorrect device type", `the device type is ${deviceType}, and a disk is 1`);
  }
  // A code that has no name is passed on as a number, for the rules of OPEN to refuse.
  const request: OpenRequest = {
    name: supplied(value.name) ?? "",
    organisation: FILE_ORGANISATIONS[organisation.code] ?? organisation.code,
    ioOption: IO_OPTIONS[ioOption.code] ?? ioOption.code,
    logging: LOGGING_TYPES[logging.code] ?? logging.code,
    growthFactor,
    sections: value.sections.flatMap(({ volume, records }) =>
      supplied(volume) === undefined ? [] : [{ volume: supplied(volume), records }],
    ),
    ...(creates(mode) ? { recordLength, blocking } : {}),
  };
  if ("created" in extension) {
    return { ...request, created: supplied(extension.created), retention: supplied(extension.retention) };
  }
  if (!("indexes" in extension)) return request;
  if (
    extension.indexes.some(({ type, conditional, condition }) =>
      [type, conditional, condition].some(({ name }) => name === null),
    )
  ) {
    return failure("invalid key definition", "an index descriptor has a type or a condition that is neither 0 nor 1");
  }
  return {
    ...request,
    indexVolume: supplied(extension.indexVolume),
    indexBlocks: extension.indexBlocks || undefined,
    keys: extension.indexes.map(keyOfDescriptor),
    descriptorRoom: block.length - size,
  };
}

/** The bytes of a file parameter block. */
export function parameterBlockOf(parameters: FileParameters, use?: FileUse): Uint8Array {
  const { name, recordLength, blocking, growthFactor, ioOption, logging, sections, keys = [] } = parameters;
  const { indexVolume, indexBlocks, created, retention } = parameters;
  const organisation = parameters.organisation ?? (keys.length > 0 ? "indexed" : "standard");
  const common = { name, organisation, recordLength, blocking, growthFactor, ioOption, logging, sections };
  if (organisation === "standard") return fileParameterBlock.encode(common);
  const indexes = keys.map((key, place) => descriptorOfKey(key, place + 1));
  return fileParameterBlock.encode({
    ...common,
    extension:
      organisation === "indexed"
        ? { variant: "indexed", indexVolume, indexBlocks, indexes }
        : { variant: "L or X", created, retention, ...use },
  });
}
