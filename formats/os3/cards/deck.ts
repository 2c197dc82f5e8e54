import { refuseArgument } from "../../../codecs/arguments.ts";
import { concatBytes } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { COLUMNS, ebcdicCode, lineOf, type Card } from "../../../codecs/notations/card-code.ts";
import { cardForms, type CardForm } from "../../../codecs/notations/card-forms.ts";
import { aString, someBytes } from "../../media/options.ts";

const formNamed = (name: string): CardForm =>
  findByName("card form", aString("a card form", name), cardForms, (form) => form.name);

function cardOf(line: string, index: number): Card {
  const text = line.replace(/(?<! ) +$/, "");
  if (text.length > COLUMNS)
    throw new InputError(`line ${index + 1} has ${text.length} characters, and a card ${COLUMNS}`);
  try {
    return ebcdicCode().punch(ebcdic037.encode(text));
  } catch (error) {
    throw error instanceof EncodeError ? new InputError(`line ${index + 1}: ${error.reason}`) : error;
  }
}

/** Punched cards, for a reader's hopper or a punch's stacker. */
export class Deck {
  /** The number of cards that the deck had at each DMBRK. */
  readonly breakpoints: number[] = [];

  constructor(readonly cards: Card[] = []) {
    if (!Array.isArray(cards)) refuseArgument("the cards of new Deck", "an array (for text, use Deck.fromText)", cards);
  }

  /** A card for each line. */
  static fromText(text: string): Deck {
    const lines = aString("the text of Deck.fromText", text)
      .replace(/^\ufeff/, "")
      .split(/\r?\n/);
    return new Deck((lines.at(-1) === "" ? lines.slice(0, -1) : lines).map(cardOf));
  }

  static fromBytes(given: Uint8Array, form: CardForm["name"]): Deck {
    const bytes = someBytes("the bytes of Deck.fromBytes", given);
    const { size, unpack } = formNamed(form);
    const count = Math.floor(bytes.length / size);
    if (bytes.length % size !== 0) {
      throw new InputError(
        `card ${count + 1}, at offset ${count * size}, has ${bytes.length % size} of its ${size} bytes`,
      );
    }
    return new Deck(Array.from({ length: count }, (_, index) => unpack(bytes.subarray(index * size))));
  }

  /** A line for each card, without trailing blanks. A deck that text cannot hold is refused. */
  toText(): string {
    const lines = this.cards.map((card, index) => {
      const line = lineOf(card);
      if (line !== undefined) return `${line}\n`;
      throw new InputError(`card ${index + 1} has holes that are no printable character; keep the deck as h16 or h80`);
    });
    return lines.join("");
  }

  toBytes(form: CardForm["name"]): Uint8Array {
    return concatBytes(this.cards.map(formNamed(form).pack));
  }
}
