import { InputError } from "../../../codecs/errors.ts";
import {
  addressOf,
  BRANCH,
  isCommon,
  locationOf,
  parseAddress,
  parseInstruction,
  type Address,
  type Instruction,
} from "../../../codecs/notations/system-ten.ts";
import { memoryAddress } from "../layouts/values.ts";
import { branch, BRANCH_ON, entries, entryOf, INSTRUCTION, LINK_REGISTER, type Entry } from "../linkage.ts";
import { toText } from "../volume/characters.ts";
import type { Memory } from "./memory.ts";

/** Where an error exit leaves `BC ERROR(5),NORMAL(5)` in the partition. */
const USER_EXIT = 990;
/** The branch that also lets the next partition run. */
const AND_SWITCH = 8;

/** The instruction that follows the link in a macro such as `GET FCB,ERROR`. */
export interface CallingSequence {
  readonly fcb: number;
  readonly error: Address;
  readonly normal: Address;
}

export function nextInstruction(address: Address): Address {
  return addressOf(locationOf(address) + INSTRUCTION, isCommon(address));
}

function instructionAt(memory: Memory, address: Address): Instruction | undefined {
  return parseInstruction(toText(memory.at(address, INSTRUCTION, "the calling sequence")));
}

function notACall(memory: Memory, address: Address, expected: string): InputError {
  const text = toText(memory.at(address, INSTRUCTION, "the calling sequence"));
  return new InputError(`${JSON.stringify(text)} at ${address} is not a call of a LIOCS-C subroutine: ${expected}`);
}

function targetOf({ a, la, b, lb }: Instruction, conditionCode: number): Address | undefined {
  const isTaken = (on: number): boolean =>
    on === BRANCH_ON.always || on === AND_SWITCH || (on > 0 && on === conditionCode);
  if (isTaken(la)) return a;
  return isTaken(lb) ? b : undefined;
}

/** Takes the branch at an address into the transfer vector, and stores its link. An entry's own address needs none. */
export function enter(memory: Memory, address: Address, conditionCode: number): Entry {
  const entryAt = (place: Address | undefined): Entry | undefined => entries.find((name) => entryOf(name) === place);
  const entered = entryAt(address);
  if (entered !== undefined) return entered;
  const instruction = instructionAt(memory, address);
  const entry = instruction?.operation === BRANCH ? entryAt(targetOf(instruction, conditionCode)) : undefined;
  if (entry === undefined) throw notACall(memory, address, "it does not branch to the transfer vector");
  if (instruction?.la === BRANCH_ON.link) {
    const link = memoryAddress.encode({ address: nextInstruction(address) });
    memory.at(instruction.a, link.length, "the link").set(link);
  } else if (entry !== "OVLAY" && entry !== "RETRY") throw notACall(memory, address, `_${entry} needs a link`);
  return entry;
}

/** What index register 3 holds. */
export function returnAddress(memory: Memory): Address {
  const text = toText(memory.at(LINK_REGISTER, memoryAddress.size, "index register 3"));
  const address = parseAddress(text);
  if (address === undefined)
    throw new InputError(`index register 3 holds ${JSON.stringify(text)}, not a return address`);
  return address;
}

export function readCallingSequence(memory: Memory, address: Address): CallingSequence {
  const operands = instructionAt(memory, address);
  if (typeof operands?.a !== "number") throw notACall(memory, address, "it names no FCB in the partition");
  return { fcb: operands.a, error: operands.b, normal: nextInstruction(address) };
}

export function storeErrorExit(memory: Memory, { error, normal }: CallingSequence): void {
  memory.partition.set(branch(error, BRANCH_ON.always, normal, BRANCH_ON.always), USER_EXIT);
}
