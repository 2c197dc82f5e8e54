import { InputError } from "../../../codecs/errors.ts";
import { addressOf, BRANCH, parseInstruction, type Address } from "../../../codecs/notations/system-ten.ts";
import { TRANSFER_VECTOR, transferVector } from "../layouts/common.ts";
import { machineInstruction } from "../layouts/values.ts";
import { toText } from "../volume/characters.ts";
import type { Memory } from "./memory.ts";
import { fileSubroutines, type FileSubroutine } from "./subroutines.ts";

export type Subroutine = "OPEN" | FileSubroutine;
export const subroutines: readonly Subroutine[] = ["OPEN", ...fileSubroutines];

/** Where an error exit leaves `BC ERROR(5),NORMAL(5)` in the partition. */
const USER_EXIT = 990;
const ALWAYS = 5;

/** What a macro such as `GET FCB,ERROR` assembles to: a branch to the transfer vector, then the two operands. */
export interface CallingSequence {
  readonly subroutine: Subroutine;
  readonly fcb: number;
  readonly error: Address;
  readonly normal: number;
}

function entryOf(subroutine: Subroutine): Address {
  const field = subroutine.toLowerCase() as Lowercase<Subroutine>;
  return addressOf(TRANSFER_VECTOR + transferVector.offsets[field], true);
}

export function readCallingSequence(memory: Memory, address: number): CallingSequence {
  const { size } = machineInstruction;
  const text = toText(memory.at(address, 2 * size, "the calling sequence"));
  const [link, operands] = [text.slice(0, size), text.slice(size)].map(parseInstruction);
  const subroutine = subroutines.find((name) => link?.operation === BRANCH && link.b === entryOf(name));
  if (subroutine === undefined || typeof operands?.a !== "number") {
    throw new InputError(`"${text}" at ${address} is not a call of a LIOCS-C subroutine with an FCB in the partition`);
  }
  return { subroutine, fcb: operands.a, error: operands.b, normal: address + 2 * size };
}

export function storeErrorExit(memory: Memory, { error, normal }: CallingSequence): void {
  const instruction = { operation: BRANCH, a: error, la: ALWAYS, b: normal, lb: ALWAYS };
  memory.partition.set(machineInstruction.encode({ instruction }), USER_EXIT);
}
