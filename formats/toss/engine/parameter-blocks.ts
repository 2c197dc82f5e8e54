// File parameters as the bytes of M23A 5.5, to and fro.
import type { Charset } from "../../../codecs/charset.ts";
import { iso646 } from "../../../codecs/charsets.ts";
import { DecodeError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import type { Key } from "../../access/keys.ts";
import { descriptorOfKey, keyOfDescriptor } from "../indexes/descriptors.ts";
import { fileParameterBlock } from "../layouts/parameter-block.ts";
import { failure, WRONG_FILE_PARAMETER, type Failure } from "./outcome.ts";
import {
  creates,
  FILE_ORGANISATIONS,
  IO_OPTIONS,
  LOGGING_TYPES,
  type FileParameters,
  type OpenMode,
  type OpenRequest,
} from "./parameters.ts";

/** What the block of an L or X file tells beyond its parameters. */
export interface Usage {
  readonly lastRecordNumber: number;
  readonly users: number;
  readonly sharability: "shared" | "exclusive";
}

/** A name that was not supplied is zeroes or spaces. */
function supplied(name: string): string | undefined {
  return name.replace(/[\0 ]+$/, "") || undefined;
}

const PLAIN_SIZE = fileParameterBlock.offsets.extension;
const DISK = 1;

function cutShort(block: Uint8Array, error: DecodeError): Failure {
  const { name } = fileParameterBlock.get(block, 0, "organisation");
  if (name !== "indexed") return failure("incorrect file descriptor block length", error.message);
  if (block.length > PLAIN_SIZE) return failure("file descriptor area too small", error.message);
  const message = "the block says that the file is indexed, but ends before its indexes";
  return { ...failure("file descriptor not present", message), returnStatus: WRONG_FILE_PARAMETER };
}

export function requestIn(block: Uint8Array, mode: OpenMode, charset: Charset = iso646): OpenRequest | Failure {
  if (block.length < PLAIN_SIZE) {
    const message = `a file parameter block has at least ${PLAIN_SIZE} bytes, not ${block.length}`;
    return failure("incorrect file descriptor block length", message);
  }
  try {
    return decodeRequest(block, mode, charset);
  } catch (error) {
    if (error instanceof DecodeError) return cutShort(block, error);
    throw error;
  }
}

function decodeRequest(block: Uint8Array, mode: OpenMode, charset: Charset): OpenRequest | Failure {
  const { value, size } = fileParameterBlock.read(block, 0, { charset: charset.name });
  const { recordLength, blocking, growthFactor, deviceType, organisation, ioOption, logging, extension } = value;
  if (deviceType !== DISK && (deviceType !== 0 || creates(mode))) {
    return failure("incorrect device type", `the device type is ${deviceType}, and a disk is ${DISK}`);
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

function descriptorsOf(keys: readonly Key[]): ReturnType<typeof descriptorOfKey>[] {
  return keys.map((key, place) => descriptorOfKey(key, place + 1));
}

/** The bytes of a file parameter block. */
export function parameterBlockOf(parameters: FileParameters, usage?: Usage, charset: Charset = iso646): Uint8Array {
  const { name, recordLength, blocking, growthFactor, ioOption, logging, sections, keys = [] } = parameters;
  const { indexVolume, indexBlocks, created, retention } = parameters;
  const organisation = parameters.organisation ?? (keys.length > 0 ? "indexed" : "standard");
  const common = { name, organisation, recordLength, blocking, growthFactor, ioOption, logging, sections };
  const options = { charset: charset.name };
  if (organisation === "standard") return fileParameterBlock.encode(common, options);
  const extension =
    organisation === "indexed"
      ? ({ variant: "indexed", indexVolume, indexBlocks, indexes: descriptorsOf(keys) } as const)
      : ({ variant: "L or X", created, retention, ...usage } as const);
  return fileParameterBlock.encode({ ...common, extension }, options);
}

/**
 * Writes into the block of a successful OPEN what only the file knows (M23A 5.3, 6.2 and 9.6). `parameters.keys` are
 * those that were opened. Reserved bytes stay as they are.
 */
export function completeBlock(block: Uint8Array, parameters: FileParameters, usage: Usage, charset: Charset): void {
  const { recordLength, blocking, sections = [], keys = [], created, retention } = parameters;
  const options = { charset: charset.name };
  const { value: given } = fileParameterBlock.read(block, 0, options);
  const common = {
    ...given,
    recordLength,
    blocking,
    deviceType: DISK,
    sections: given.sections.map(
      ({ volume }, place) => sections[place] ?? { volume: supplied(volume) === undefined ? volume : "", records: 0 },
    ),
  };
  const { extension } = given;
  const endingWith = (filled: Input<typeof fileParameterBlock>["extension"]): Uint8Array =>
    fileParameterBlock.encode({ ...common, extension: filled }, options);
  if ("created" in extension) return block.set(endingWith({ ...extension, ...usage, created, retention }));
  if (!("indexes" in extension)) return block.set(endingWith(extension));
  const { indexVolume, indexBlocks = 0 } = parameters;
  const head = { ...extension, indexVolume, indexBlocks };
  const listed = extension.indexes.map((descriptor, place) => ({ ...descriptor, number: place + 1 }));
  const indexes = listed.length > 0 ? listed : descriptorsOf(keys);
  const whole = endingWith({ ...head, indexCount: indexes.length, indexes });
  // SDM opens indexes that the block has no room for. With only some listed, its next use would leave the rest stale.
  return block.set(whole.length <= block.length ? whole : endingWith(head));
}
