import { bytesArgument } from "../../../../codecs/arguments.ts";
import { UsageError } from "../../../../codecs/errors.ts";
import { checkRange } from "../../../../codecs/ranges.ts";
import { oneOf } from "../../../media/options.ts";
import { cdib } from "../../layouts/cdib.ts";
import type { FunctionName } from "../../layouts/codes.ts";
import { halt } from "../outcome.ts";
import { CHOICES } from "../requests.ts";

const COUNTS: readonly number[] = Array.from({ length: 16 }, (_, count) => count);
const CONTROL_BYTES = ["control1", "control2", "control3"] as const;

/**
 * Provisional: the operands that each macro leaves in the three function control bytes. A byte holds its operand's
 * place in the list, from 1, or 0 if the operand is left out.
 */
const OPERANDS = {
  OPEN: [],
  CLOSE: [],
  DMINP: [CHOICES.retrieval, CHOICES.processing, CHOICES.mode],
  DMOUT: [CHOICES.processing, CHOICES.mode],
  DMUPD: [],
  DMDEL: [],
  DMERS: [],
  DMSEL: [CHOICES.relation, ["PKEY", "KREF"], CHOICES.processing],
  DMAPY: [CHOICES.timing],
  DMQRY: [CHOICES.timing],
  DMFEV: [],
  DMCTL: [CHOICES.code, COUNTS, [...COUNTS, ...CHOICES.action]],
  DMBRK: [],
  DMLAB: [["IO", "END"]],
} as const satisfies Record<FunctionName, readonly (readonly unknown[])[]>;

type Choices<Lists> = { -readonly [At in keyof Lists]?: Lists[At] extends readonly (infer Choice)[] ? Choice : never };

/** A macro's positional operands, after its CDIB and its work area or RIB. */
export type Operands<Name extends FunctionName> = Choices<(typeof OPERANDS)[Name]>;

const listsOf = (imperative: FunctionName): readonly (readonly unknown[])[] => OPERANDS[imperative];

/** Does to the CDIB at `address` what a macro's expansion does: sets its function code and control bytes. */
export function setImperative<Name extends FunctionName>(
  memory: Uint8Array,
  address: number,
  imperative: Name,
  ...operands: Extract<Operands<Name>, readonly unknown[]>
): void {
  storeImperative(cdib, memory, address, imperative, operands);
}

/** `layout` is the CDIB under the codes in use. */
export function storeImperative(
  layout: typeof cdib,
  memory: Uint8Array,
  address: number,
  imperative: FunctionName,
  operands: readonly unknown[],
): void {
  memory = bytesArgument("the memory of setImperative", memory);
  checkRange("the address of setImperative", address, 0, memory.length - 1);
  if (!Object.hasOwn(OPERANDS, imperative)) oneOf(Object.keys(OPERANDS))("the imperative of setImperative", imperative);
  layout.set(memory, address, "function", imperative);
  for (const [index, field] of CONTROL_BYTES.entries()) {
    const code = (listsOf(imperative).at(index)?.indexOf(operands[index]) ?? -1) + 1;
    if (code === 0 && operands[index] !== undefined) {
      throw new UsageError(`${imperative} does not take ${String(operands[index])} as operand ${index + 1}`);
    }
    layout.set(memory, address, field, code);
  }
}

export function operandsIn<Name extends FunctionName>(block: Uint8Array, imperative: Name): Operands<Name> {
  const operands = listsOf(imperative).map((list, index) => {
    const code = block[cdib.offsets[CONTROL_BYTES[index]]];
    if (code > list.length) halt("invalid control structure", `function control byte ${index + 1} is ${code}`);
    return list[code - 1];
  });
  return operands as unknown as Operands<Name>;
}
