// A listing of any form.
import { refuseArgument } from "../../../codecs/arguments.ts";
import { InputError } from "../../../codecs/errors.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { aBoolean, aFunction, aString, oneOf, optionsArgument, type Shape } from "../../media/options.ts";
import { addressedDump, bareDump, WORD_ORDERS, type WordOrder } from "./hex-listing.ts";
import { ListingFault, LONGEST, type MemoryDump } from "./listing.ts";
import { asPrinted } from "./printed-listing.ts";

export interface ListingOptions {
  /** Of the bytes within a word of `od` or `hexdump`; by default as the listing's form shows. */
  readonly order?: WordOrder;
  /** Whether 36-bit words are expected, so that groups of six octal digits are their halves. */
  readonly words?: boolean;
  readonly warn?: (message: string) => void;
  readonly note?: (message: string) => void;
}

const OPTIONS: Shape<ListingOptions> = { order: oneOf(WORD_ORDERS), words: aBoolean, warn: aFunction, note: aFunction };

const ignore = (): void => undefined;

function dumpIn(text: string, { order, words = false, warn = ignore, note = ignore }: ListingOptions): MemoryDump {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line, index) => ({ number: index + 1, text: line.replaceAll("\x1a", "") }))
    .filter((line) => line.text.trim() !== "");
  const printed = asPrinted(lines, words);
  if (printed.isUnmistakable) return printed.read({ warn, note });
  const trimmed = lines.map(({ number, text }) => ({ number, text: text.trim() }));
  try {
    const addressed = addressedDump(trimmed, order, warn);
    if (addressed !== undefined || !printed.isLikely) return addressed ?? bareDump(text, trimmed, order, warn);
  } catch (error) {
    if (!(error instanceof ListingFault) || !printed.isLikely) throw error;
  }
  return printed.read({ warn, note });
}

function listed(call: string, text: string, name: string, given: ListingOptions): MemoryDump {
  if (typeof name === "object" && name !== null)
    refuseArgument(`the name of ${call}`, "a string (the options come third)", name);
  const options = optionsArgument(call, given, OPTIONS);
  try {
    return dumpIn(aString(`the text of ${call}`, text), options);
  } catch (error) {
    throw error instanceof ListingFault
      ? new InputError(`${name}, line ${error.line.number}: ${error.message}`)
      : error;
  }
}

/** The memory that a listing shows, with its addresses: a mainframe's, one by `xxd`, `od` or `hexdump`, or bare hex. */
export function readListing(text: string, name: string, options: ListingOptions = {}): MemoryDump {
  return listed("readListing", text, name, options);
}

/** The bytes of a listing. The first byte listed has offset 0, and a gap is filled with zeroes, with a warning. */
export function parseHexListing(text: string, name: string, options: ListingOptions = {}): Uint8Array {
  const { unit, stretches } = listed("parseHexListing", text, name, options);
  if (stretches.length === 1) return stretches[0].bytes;
  const [first, last] = [stretches[0], stretches[stretches.length - 1]];
  const span = last.address + last.length - first.address;
  if (span > LONGEST) throw new InputError(`${name}: its gaps are too long to fill`);
  const whole = new Uint8Array(unit === "byte" ? span : packed72.sizeOf(span));
  for (const { address, length, bytes } of stretches) {
    const start = address - first.address;
    if (unit === "byte") whole.set(bytes, start);
    else for (let word = 0; word < length; word++) packed72.setWord(whole, start + word, packed72.wordAt(bytes, word));
  }
  options?.warn?.("the gaps are taken for zeroes");
  return whole;
}
