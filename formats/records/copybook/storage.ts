// How an elementary item is stored on IBM's machines, unless the options say otherwise.
import { InputError } from "../../../codecs/errors.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import { editedPicture } from "../layout/edited.ts";
import { countOf, runsOf, pictureScale, widthOf, type Run } from "../layout/picture.ts";
import type { Entry } from "./entries.ts";
import { refuseAt } from "./fault.ts";
import type { Item } from "./items.ts";
import type { CopybookOptions } from "./options.ts";
import type { Usage } from "./usages.ts";

export type Storage = Omit<FieldDefinition, "name" | "offset">;

/** IBM stops at 31, and GnuCOBOL and Cobrix at 38. */
const MOST_DIGITS = 38;
const BINARY: readonly Usage[] = ["binary", "native", "little-endian", "smallest"];

/** An item's own clause, or that of the nearest group that has one. */
function inherited<Key extends keyof Entry>(item: Item | undefined, key: Key): Entry[Key] | undefined {
  return item === undefined ? undefined : (item[key] ?? inherited(item.parent, key));
}

export const textStorage = (length: number): Storage => ({ length, type: "text", pad: "either" });

function byteOrderOf(usage: Usage, { littleEndian }: CopybookOptions): Pick<Storage, "byteOrder"> {
  const isOwn = littleEndian === true && ["native", "single", "double"].includes(usage);
  return isOwn || usage === "little-endian" ? { byteOrder: "little" } : {};
}

function binaryLength(
  digits: number,
  isSigned: boolean,
  usage: Usage,
  { binarySizes = "2-4-8" }: CopybookOptions,
): number {
  const least = (sign: number): number => Math.ceil((digits * Math.log2(10) + sign) / 8);
  if (usage === "smallest" || binarySizes === "1-8") return least(Number(isSigned));
  if (digits <= 2 && binarySizes === "1-2-4-8") return 1;
  return digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : least(1);
}

function zonedStorage(item: Item, digits: number, hasS: boolean, options: CopybookOptions): Storage {
  const clause = hasS ? inherited(item, "sign") : item.sign;
  const blank = item.isBlankWhenZero && { blankWhenZero: true };
  if (clause?.isSeparate === true)
    return { length: digits + 1, type: "zoned", sign: clause.isLeading ? "leading" : "trailing", ...blank };
  const sign = hasS || clause !== undefined ? (options.zonedSign ?? "embedded") : "none";
  return { length: digits, type: "zoned", sign, ...(clause?.isLeading === true && { signFirst: true }), ...blank };
}

function numberStorage(item: Item, runs: readonly Run[], usage: Usage, options: CopybookOptions): Storage {
  const [digits, isSigned] = [countOf(runs, "9"), countOf(runs, "S") > 0];
  const scale = pictureScale(runs, (symbol) => symbol === "9");
  if (scale === undefined)
    throw new InputError("a number's picture has S first, one V, P at one end, and a 9 at least");
  if (countOf(runs, "9", "P") > MOST_DIGITS) throw new InputError(`a number has at most ${MOST_DIGITS} digits`);
  const scaled = scale !== 0 && { scale };
  if (usage === "display") return { ...zonedStorage(item, digits, isSigned, options), ...scaled };
  if (usage === "national")
    return { length: 2 * zonedStorage(item, digits, isSigned, options).length, type: "national" };
  if (item.sign?.isSeparate === true) throw new InputError("only a DISPLAY number can have a separate sign");
  if (usage === "unsigned-packed" && !isSigned)
    return { length: Math.ceil(digits / 2), type: "packed", sign: "absent", ...scaled };
  if (usage === "packed" || usage === "unsigned-packed")
    return { length: Math.floor(digits / 2) + 1, type: "packed", ...(!isSigned && { sign: "none" }), ...scaled };
  if (!BINARY.includes(usage)) throw new InputError("this usage takes no such picture");
  const length = binaryLength(digits, isSigned, usage, options);
  return { length, type: isSigned ? "int" : "uint", ...byteOrderOf(usage, options), ...scaled };
}

/** Where the picture is no one number, or is a date, its text is the better value. */
function editedStorage(item: Item, picture: string, runs: readonly Run[], options: CopybookOptions): Storage {
  const order = runs.map(({ symbol }) => symbol).join("");
  if (countOf(runs, "S") > 0 && inherited(item, "sign")?.isSeparate === true)
    throw new InputError("an edited picture shows its sign with + or -, not with SIGN SEPARATE");
  const decimalComma = options.decimalComma === true || /\..*,/.test(order);
  if (order.includes("/") || editedPicture(picture, decimalComma) === undefined) {
    if (countOf(runs, "S", "P") > 0 || countOf(runs, "V") > countOf(runs, "E"))
      throw new InputError("S, V or P is out of place in this picture");
    return textStorage(widthOf(runs));
  }
  return {
    length: widthOf(runs),
    type: "edited",
    picture,
    ...(decimalComma && { decimalComma }),
    ...(item.isBlankWhenZero && { blankWhenZero: true }),
  };
}

function pictureStorage(item: Item, picture: string, options: CopybookOptions): Storage {
  const runs = runsOf(picture);
  const hasOnly = (symbols: string): boolean => runs.every(({ symbol }) => symbols.includes(symbol));
  const width = widthOf(runs);
  if (hasOnly("9SVP")) return numberStorage(item, runs, inherited(item, "usage") ?? "display", options);
  const usage = item.usage ?? (inherited(item, "usage") === "national" ? "national" : "display");
  if (countOf(runs, "G") > 0 || usage === "double-byte") return { length: 2 * width, type: "bytes" };
  if (countOf(runs, "N") > 0 || usage === "national") return { length: 2 * width, type: "national" };
  if (hasOnly("U")) return { length: 4 * width, type: "bytes" };
  if (hasOnly("X") && BINARY.includes(usage) && width <= 8)
    return { length: width, type: "uint", ...byteOrderOf(usage, options) };
  if (usage !== "display") throw new InputError("this usage needs a picture of only 9, S, V and P");
  if (countOf(runs, "X", "A", "U") === 0) return editedStorage(item, picture, runs, options);
  if (countOf(runs, "S", "V", "P", "Z", "U") > 0)
    throw new InputError("a picture with X or A takes no S, V, P, Z or U");
  return { ...textStorage(width), ...(item.isJustified && { justified: true }) };
}

/** Undefined for an item with neither a picture nor a usage that needs none. */
export function storageOf(item: Item, options: CopybookOptions): Storage | undefined {
  const { picture } = item;
  const usage = picture === undefined ? inherited(item, "usage") : item.usage;
  if (usage === "single" || usage === "double") {
    const encoding = options.float ?? (options.littleEndian === true ? "ieee" : "ibm");
    return { length: usage === "single" ? 4 : 8, type: "float", encoding, ...byteOrderOf(usage, options) };
  }
  if (picture === undefined) {
    if (usage === "address" || usage === "long-address") return { length: usage === "address" ? 4 : 8, type: "bytes" };
    const hasClauses = [item.usage, item.sign, item.occurs, item.values].some((clause) => clause !== undefined);
    if (hasClauses) refuseAt(item.start, `${item.name ?? "FILLER"} has neither a picture nor fields under it`);
    return undefined;
  }
  try {
    return pictureStorage(item, picture.text, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuseAt(picture, error.message);
  }
}

/** What the offset of a SYNCHRONIZED item is a multiple of. IBM puts a binary field of eight bytes on a fullword. */
export function boundaryOf(item: Item, { type, length }: Storage): number {
  if (inherited(item, "isSynchronized") !== true) return 1;
  if (type === "float") return length;
  if (type === "bytes" && item.picture === undefined) return 4;
  return type !== "uint" && type !== "int" ? 1 : length > 2 ? 4 : length;
}
