import { checkString } from "../arguments.ts";

/** How System Ten spells numbers, addresses and instructions in its 64 characters. */

/** A location in the partition, or one in common as the assembler lists it: `"1200C"`. */
export type Address = number | `${number}C`;

export interface Instruction {
  /** The four operation bits; 11 is a branch. */
  operation: number;
  a: Address;
  /** A length, or in a branch the condition. */
  la: number;
  b: Address;
  lb: number;
}

export const BRANCH = 0b1011;
export const HIGHEST_LOCATION = 9999;
export const PARTITIONS = 20;

/** The digits with bit 7 set. It means minus in a number, common in an address, and a one in an operation code. */
const MARKED = "PQRSTUVWXY";

function isMarked(character: string): boolean {
  return MARKED.includes(character);
}

function unmarked(characters: string): string {
  return characters.replace(/[P-Y]/g, (character) => String(MARKED.indexOf(character)));
}

function markLast(digits: string): string {
  return digits.slice(0, -1) + MARKED[Number(digits.at(-1))];
}

/** Undefined unless the characters are a number that JavaScript holds exactly. */
export function parseSigned(characters: string): number | undefined {
  checkString("the characters of parseSigned", characters);
  if (!/^\d{0,14}[\dP-Y]$/.test(characters)) return undefined;
  const magnitude = Number(unmarked(characters));
  return isMarked(characters.slice(-1)) ? -magnitude : magnitude;
}

/** Undefined if the number does not fit. Minus zero keeps its sign, as it does in the machine. */
export function formatSigned(value: number, length: number): string | undefined {
  const digits = String(Math.abs(value)).padStart(length, "0");
  if (!Number.isSafeInteger(value) || digits.length > length) return undefined;
  return value < 0 || Object.is(value, -0) ? markLast(digits) : digits;
}

export function addressOf(location: number, inCommon: boolean): Address {
  return inCommon ? (`${String(location).padStart(4, "0")}C` as Address) : location;
}

export function isCommon(value: unknown): value is `${number}C` {
  return typeof value === "string" && /^\d{4}C$/.test(value);
}

export function isAddress(value: unknown): value is Address {
  return typeof value === "number" || isCommon(value);
}

export function locationOf(address: Address): number {
  return typeof address === "number" ? address : parseInt(address, 10);
}

export function parseAddress(characters: string): Address | undefined {
  if (!/^\d{3}[\dP-Y]$/.test(characters)) return undefined;
  return addressOf(Number(unmarked(characters)), isMarked(characters[3]));
}

export function formatAddress(address: Address): string | undefined {
  if (!isAddress(address) || locationOf(address) < 0) return undefined;
  return formatSigned(isCommon(address) ? -locationOf(address) : address, 4);
}

/** Undefined for an instruction that uses index registers, and for anything that is no instruction. */
export function parseInstruction(characters: string): Instruction | undefined {
  if (!/^[\dP-Y]{5}\d{4}[\dP-Y]$/.test(characters)) return undefined;
  const digits = unmarked(characters);
  return {
    operation: [...characters.slice(0, 4)].reduce((bits, character) => bits * 2 + Number(isMarked(character)), 0),
    a: addressOf(Number(digits.slice(1, 5)), isMarked(characters[4])),
    la: Number(digits[0]),
    b: addressOf(Number(digits.slice(6)), isMarked(characters[9])),
    lb: Number(digits[5]),
  };
}

export function formatInstruction({ operation, a, la, b, lb }: Instruction): string | undefined {
  const plain = `${la}${formatAddress(a)}${lb}${formatAddress(b)}`;
  if (!/^\d{4}[\dP-Y]\d{4}[\dP-Y]$/.test(plain) || operation !== (operation & 0b1111)) return undefined;
  return [...plain].map((digit, at) => (operation & (0b1000 >> at) ? markLast(digit) : digit)).join("");
}

/** Partitions 10 to 19 are `P` to `Y`. */
export function formatPartition(partition: number): string | undefined {
  return `0123456789${MARKED}`[partition];
}

export function parsePartition(character: string): number | undefined {
  return /^[\dP-Y]$/.test(character) ? Number(unmarked(character)) + (isMarked(character) ? 10 : 0) : undefined;
}
