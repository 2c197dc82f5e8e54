import { isWithin } from "../../../codecs/ranges.ts";
import { keyText, type Key } from "../../access/keys.ts";
import { descriptorOfKey } from "../indexes/descriptors.ts";
import { keyObjection } from "../indexes/key-rules.ts";
import { indexDescriptor } from "../layouts/index-descriptor.ts";
import { LARGEST_BLOCKING, LONGEST_BLOCK, LONGEST_RECORD, MOST_SECTIONS, SECTOR } from "../volume/blocking.ts";
import { failure, type Condition, type Failure } from "./outcome.ts";
import {
  creates,
  FILE_ORGANISATIONS,
  IO_OPTIONS,
  isEdm,
  LOGGING_TYPES,
  OPEN_MODES,
  SHARABILITIES,
  type FileOrganisation,
  type OpenMode,
  type OpenRequest,
  type Package,
  type Sharability,
} from "./parameters.ts";

function unlessOneOf(
  choices: readonly string[],
  value: string,
  what: string,
  condition: Condition,
): Failure | undefined {
  return choices.includes(value)
    ? undefined
    : failure(condition, `${what} is ${value}, not one of ${choices.join(", ")}`);
}

/** What is wrong with an OPEN whatever the file and the package. */
export function checkRequest(request: OpenRequest, mode: OpenMode, sharability: Sharability): Failure | undefined {
  const {
    organisation = "standard",
    ioOption = "physical",
    logging = "none",
    growthFactor = 0,
    sections = [],
  } = request;
  const unknown =
    unlessOneOf(OPEN_MODES, mode, "the open mode", "illegal open mode parameter") ??
    unlessOneOf(SHARABILITIES, sharability, "the sharability", "illegal protection parameter") ??
    unlessOneOf(FILE_ORGANISATIONS, organisation, "the organisation", "illegal file organisation parameter") ??
    unlessOneOf(IO_OPTIONS, ioOption, "the I/O option", "incorrect file descriptor parameter") ??
    unlessOneOf(LOGGING_TYPES, logging, "the logging type", "illegal logging parameter");
  if (unknown !== undefined) return unknown;
  if (sharability !== "EXCL" && mode !== "IN" && (mode !== "INOUT" || sharability !== "PROT")) {
    return failure("illegal protection parameter", `open mode ${mode} does not go with sharability ${sharability}`);
  }
  if (!isWithin(growthFactor, 0, 255)) {
    return failure("incorrect file descriptor parameter", `the growth factor is ${growthFactor}, not 0 to 255`);
  }
  if (sections.length > MOST_SECTIONS || sections.some(({ records = 0 }) => !isWithin(records, 0, 2 ** 32 - 1))) {
    const message = `a file has up to ${MOST_SECTIONS} sections, each of a whole number of records`;
    return failure("incorrect file descriptor parameter", message);
  }
  return undefined;
}

/** The file types, open modes and options of each package (M23A 4.5, 6.2 and 7.5). */
export function checkPackage(
  handler: Package,
  organisation: FileOrganisation,
  mode: OpenMode,
  { ioOption = "physical", logging = "none" }: OpenRequest,
): Failure | undefined {
  const isRaw = organisation === "L" || organisation === "X";
  if (handler === "ADM" ? organisation === "indexed" : isRaw) {
    return failure("incorrect file organisation", `${handler} does not handle ${organisation} files`);
  }
  const isSequential = mode === "EXT" || (mode === "SOUT" && !isEdm(handler));
  if (isSequential && organisation !== "standard") {
    return failure("illegal open mode", `under ${handler}, open mode ${mode} is only for standard files`);
  }
  if (ioOption.endsWith("delay") && handler !== "SDM") {
    return failure("incorrect file descriptor parameter", `${handler} has no delay option`);
  }
  if (logging === "none" || handler === "EDM") return undefined;
  return failure(
    handler === "EDM3" ? "incorrect EDM version" : "illegal logging parameter",
    `${handler} has no logging`,
  );
}

/** The record lengths and blocking factors that a package takes (M23A 5.2 and 7.3). */
export function checkFormat(
  handler: Package,
  organisation: FileOrganisation,
  mode: OpenMode,
  recordLength: number,
  blocking: number,
): Failure | undefined {
  const wrongLength = (rule: string): Failure =>
    failure("incorrect record length", `the record length is ${recordLength}, and must be ${rule}`);
  const wrongBlocking = (rule: string): Failure =>
    failure("illegal blocking factor", `the blocking factor is ${blocking}, and must be ${rule}`);
  if (handler === "ADM") {
    if (organisation === "L" && recordLength !== SECTOR) return wrongLength(`${SECTOR} in an L file`);
    const isStandard = organisation === "standard";
    if (!isWithin(recordLength, 1, 0xffff) || (recordLength + Number(isStandard)) % SECTOR !== 0) {
      return wrongLength(`${isStandard ? "one less than " : ""}a multiple of ${SECTOR} under ADM`);
    }
    return blocking === 1 ? undefined : wrongBlocking("1 under ADM");
  }
  if (!creates(mode)) {
    // The manual does not say whether status bytes count, so a file that exists gets the benefit of the doubt.
    const isTooLong = handler === "SDM" && recordLength * blocking > LONGEST_BLOCK;
    return isTooLong ? wrongBlocking(`smaller: SDM buffers blocks of up to ${LONGEST_BLOCK} bytes`) : undefined;
  }
  if (!isWithin(recordLength, 1, LONGEST_RECORD)) return wrongLength(`1 to ${LONGEST_RECORD}`);
  const fitsBuffer = Math.max(1, Math.floor(LONGEST_BLOCK / (recordLength + 1)));
  const most = Math.min(LARGEST_BLOCKING, handler === "SDM" ? fitsBuffer : Infinity);
  return isWithin(blocking, 1, most) ? undefined : wrongBlocking(`1 to ${most}`);
}

const CONDITION_OF_FAULT = {
  "index-count": "illegal number of indexes",
  "item-count": "illegal number of key items",
  "key-definition": "invalid key definition",
  "prime-duplicates": "duplicates not allowed for prime key",
  "prime-conditional": "conditional primary index not allowed",
  "descriptors-too-large": "index descriptor too large",
  "record-length": "incorrect record length",
} as const;

export function checkNewKeys(handler: Package, keys: readonly Key[], recordLength: number): Failure | undefined {
  const objection = keyObjection(keys, recordLength, isEdm(handler) ? "E" : "S");
  return objection && failure(CONDITION_OF_FAULT[objection.fault], objection.message);
}

/** The places among a file's indexes of those that an OPEN asks for, in the order asked (M23A 6.2). */
export function chooseIndexes(handler: Package, own: readonly Key[], request: OpenRequest): number[] | Failure {
  const { name, keys = [], descriptorRoom = Infinity } = request;
  if (keys.length === 0) return indexesThatFit(own, isEdm(handler) ? descriptorRoom : Infinity);
  // SDM takes no notice of the index type.
  const spelling = (key: Key): string => keyText(isEdm(handler) ? key : { ...key, duplicates: false });
  const chosen: number[] = [];
  for (const key of keys) {
    const matches = own.flatMap((candidate, place) => (spelling(candidate) === spelling(key) ? [place] : []));
    if (matches.length === 0)
      return failure("index not found in file descriptor", `${name} has no index ${keyText(key)}`);
    const place = matches.find((match) => !chosen.includes(match));
    if (place === undefined) return failure("duplicate file descriptor", `the index ${keyText(key)} is given twice`);
    chosen.push(place);
  }
  return chosen;
}

/** EDM opens as many of the file's indexes as the block has room to describe. */
function indexesThatFit(own: readonly Key[], room: number): number[] | Failure {
  const chosen: number[] = [];
  let left = room;
  for (const [place, key] of own.entries()) {
    if (left !== Infinity) left -= indexDescriptor.encode(descriptorOfKey(key, place + 1)).length;
    if (left >= 0) chosen.push(place);
  }
  if (chosen.length > 0) return chosen;
  return failure("file descriptor area too small", "the block has no room for the descriptor of the first index");
}
