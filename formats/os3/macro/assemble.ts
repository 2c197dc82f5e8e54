import { checkOptionNames, refuseArgument } from "../../../codecs/arguments.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import { isObject } from "../../../codecs/json.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { CODE_SIZE, type ListedKeyword } from "../../../codecs/notations/keyword-table.ts";
import { EVERY_DEVICE, type DeviceClass } from "../layouts/codes.ts";
import { parseMacroCall } from "./call.ts";
import { codeTable } from "./code-table.ts";
import { bigEndian, entryBytes, scanRib } from "./entries.ts";
import { checkSymbols, type Symbols } from "./expressions.ts";
import { problemsIn, provisionalIn, refuseProvisional } from "./review.ts";
import { specifiedInOrder, type RibSpecification } from "./specification.ts";

export interface RibOptions {
  readonly symbols?: Symbols;
  /** The text of a RIBEQU listing, whose codes replace the provisional ones. */
  readonly equates?: string;
  /** Refuse a RIB that uses any provisional code. */
  readonly strict?: boolean;
  /** Apply this device's rules. By default, those of the devices that the keywords suggest. */
  readonly device?: DeviceClass;
}

export interface AssembledRib {
  readonly bytes: Uint8Array;
  /** The call again, in the order of the bytes and with every symbol replaced by its value. */
  readonly macro: string;
  /** The provisional codes that the bytes use. */
  readonly provisional: readonly string[];
  readonly warnings: readonly string[];
}

export function assembleOperands(operands: Iterable<readonly [string, unknown]>, options: RibOptions): AssembledRib {
  const codes = codeTable(options.equates);
  const bytes = concatBytes([
    bigEndian(codes.start.code, CODE_SIZE),
    ...specifiedInOrder(operands, options.symbols ?? {}).map((specified) => entryBytes(specified, codes)),
    bigEndian(codes.end.code, CODE_SIZE),
  ]);
  const rib = scanRib(bytes, 0, codes);
  const problems = problemsIn(rib, options.device);
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new InputError(errors.map(({ message }) => message).join("; "));
  const provisional = provisionalIn(rib, codes);
  if (options.strict === true) refuseProvisional(provisional);
  return {
    bytes,
    macro: codes.list.callText("RIB", rib.entries as ListedKeyword[]),
    provisional,
    warnings: problems.map(({ message }) => message),
  };
}

function checkArguments(call: string, options: RibOptions): void {
  checkOptionNames(call, options, ["symbols", "equates", "strict", "device"]);
  const { symbols = {}, equates = "", device } = options;
  checkSymbols(symbols);
  if (typeof equates !== "string") refuseArgument(`the equates of ${call}`, "the text of a listing", equates);
  if (device !== undefined && !EVERY_DEVICE.includes(device))
    throw new UsageError(`${call} knows no device "${device}"${suggestion(String(device), EVERY_DEVICE)}`);
}

/** Makes a RIB from typed keywords. */
export function buildRib(specification: RibSpecification, options: RibOptions = {}): AssembledRib {
  if (!isObject(specification)) refuseArgument("the keywords of buildRib", "an object", specification);
  checkArguments("buildRib", options);
  return assembleOperands(Object.entries(specification), options);
}

/** Makes a RIB from a macro call, such as `RIB BFSZ=256,IOA1=BUFF`. */
export function assembleRib(call: string, options: RibOptions = {}): AssembledRib {
  if (typeof call !== "string") refuseArgument("the call of assembleRib", "a string", call);
  checkArguments("assembleRib", options);
  const { operands, warnings } = parseMacroCall(call);
  const rib = assembleOperands(operands, options);
  return { ...rib, warnings: [...warnings, ...rib.warnings] };
}
