// How a program enters LIOCS-C: the transfer vector of Figure 2-3, and the branches that lead to it.
import { addressOf, BRANCH, type Address } from "../../codecs/notations/system-ten.ts";
import { TRANSFER_VECTOR, transferVector } from "./layouts/common.ts";
import { machineInstruction } from "./layouts/values.ts";

export type Entry = Uppercase<keyof typeof transferVector.fields>;
/** The entries that take an FCB. */
export type Subroutine = Exclude<Entry, "OVLAY" | "RETRY">;

export const entries = Object.keys(transferVector.fields).map((name) => name.toUpperCase() as Entry);
export const subroutines = entries.filter((name) => name !== "OVLAY" && name !== "RETRY");

export const INSTRUCTION: number = machineInstruction.size;
/** Index register 3, in which a link leaves the address of the next instruction. */
export const LINK_REGISTER = 31;

/** The conditions of a branch's two halves, as the manual's listing uses them. 1 to 4 test the condition code. */
export const BRANCH_ON = { never: 0, always: 5, link: 6, unused: 9 } as const;

function fieldOf(entry: Entry): Lowercase<Entry> {
  return entry.toLowerCase() as Lowercase<Entry>;
}

export function entryOf(entry: Entry): Address {
  return addressOf(TRANSFER_VECTOR + transferVector.offsets[fieldOf(entry)], true);
}

export function branch(a: Address, la: number, b: Address, lb: number): Uint8Array {
  return machineInstruction.encode({ instruction: { operation: BRANCH, a, la, b, lb } });
}

/** The routines have no code in common here, so each entry branches to itself, and a machine that runs into one stays. */
export function transferVectorBytes(): Uint8Array {
  const bytes = new Uint8Array(transferVector.size);
  for (const entry of entries) {
    const [start, size] = [transferVector.offsets[fieldOf(entry)], transferVector.sizes[fieldOf(entry)]];
    const instruction = branch(entryOf(entry), BRANCH_ON.always, 0, BRANCH_ON.never);
    for (let at = start; at < start + size; at += INSTRUCTION) bytes.set(instruction, at);
  }
  return bytes;
}
