import { concatBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { DeviceClass } from "../layouts/codes.ts";
import { parseMacroCall } from "./call.ts";
import { codeTable } from "./code-table.ts";
import { bigEndian, CODE_SIZE, entryBytes, macroCall, scanRib } from "./entries.ts";
import type { Symbols } from "./expressions.ts";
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
  return { bytes, macro: macroCall(rib.entries), provisional, warnings: problems.map(({ message }) => message) };
}

/** Makes a RIB from typed keywords. */
export function buildRib(specification: RibSpecification, options: RibOptions = {}): AssembledRib {
  return assembleOperands(Object.entries(specification), options);
}

/** Makes a RIB from a macro call, such as `RIB BFSZ=256,IOA1=BUFF`. */
export function assembleRib(call: string, options: RibOptions = {}): AssembledRib {
  const { operands, remarks } = parseMacroCall(call);
  const rib = assembleOperands(operands, options);
  return { ...rib, warnings: [...remarks.map((remark) => `"${remark}" is taken as a remark`), ...rib.warnings] };
}
