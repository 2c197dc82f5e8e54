import { ebcdicCode, holes } from "../../../codecs/notations/card-code.ts";
import { cardForms, h16, type CardForm } from "../../../codecs/notations/card-forms.ts";
import type { Probe } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";

const CARDS_SAMPLED = 64;
/** Fill bytes make a few patterns over and over; punched data makes many. */
const FEWEST_PATTERNS = 6;
const LOW_ROWS = holes(6, 7, 8, 9);

/** What the first cards would hold, if the medium were a deck in one form. */
export interface Census {
  readonly cards: number;
  readonly blankCards: number;
  /** The columns that are not blank. */
  readonly punched: readonly number[];
  /** The share of them that the EBCDIC code has. */
  readonly validShare: number;
  readonly strays: number;
  /** The bytes, other than zero, that repeat the two before them. */
  readonly fillBytes: number;
}

function fillBytesIn(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 2; at < bytes.length; at++)
    if (bytes[at] !== 0 && bytes[at] === bytes[at - 1] && bytes[at] === bytes[at - 2]) count++;
  return count;
}

/** Every flat image comes through here as it is opened, so these are plain loops. */
export function censusOf({ payload }: Medium, form: CardForm): Census {
  const bytes = payload.read(0, CARDS_SAMPLED * form.size);
  const [cards, code] = [Math.floor(bytes.length / form.size), ebcdicCode()];
  const punched: number[] = [];
  let [blankCards, valid] = [0, 0];
  for (let card = 0; card < cards; card++) {
    const before = punched.length;
    for (const column of form.unpack(bytes.subarray(card * form.size))) {
      if (column === 0) continue;
      punched.push(column);
      if (code.byteOf(column) >= 0) valid++;
    }
    if (punched.length === before) blankCards++;
  }
  return {
    cards,
    blankCards,
    punched,
    validShare: punched.length === 0 ? 1 : valid / punched.length,
    strays: form.strays(bytes).length,
    fillBytes: fillBytesIn(bytes),
  };
}

function looksPunched({ cards, blankCards, punched, fillBytes }: Census): boolean {
  // Runs of ASCII or EBCDIC blanks read as valid columns, so padded text would pass.
  if (4 * fillBytes > punched.length) return false;
  // Big-endian UTF-16 would pass for h16, but never reaches the lowest rows.
  const usesLowRows = punched.some((column) => (column & LOW_ROWS) !== 0);
  return 2 * blankCards < cards && new Set(punched).size >= FEWEST_PATTERNS && usesLowRows;
}

/** A deck has no marks of its own, so it never outbids a system that has. */
function confidenceIn(medium: Medium, form: CardForm): number {
  const census = censusOf(medium, form);
  const isWhole = medium.payload.size % form.size === 0;
  const isClean = census.strays * 20 <= census.punched.length;
  if (isClean && census.validShare >= (isWhole ? 0.9 : 0.98) && looksPunched(census)) return 0.5;
  if (isWhole && form === h16 && census.strays === 0 && looksPunched(census)) return 0.4;
  return isWhole && isClean && medium.name.toLowerCase().endsWith(`.${form.name}`) ? 0.3 : 0;
}

/** The likelier form, and how sure that is. */
export function probeDeck(medium: Medium): Probe & { readonly form: CardForm } {
  if (medium.container.name !== "flat") return { confidence: 0, reason: "a deck has no container", form: h16 };
  const [{ form, confidence }] = cardForms
    .map((each) => ({ form: each, confidence: confidenceIn(medium, each) }))
    .sort((left, right) => right.confidence - left.confidence);
  const reason =
    confidence === 0 ? "the bytes from offset 0 are not card columns" : `cards of ${form.size} bytes start at offset 0`;
  return { confidence, reason, form };
}
