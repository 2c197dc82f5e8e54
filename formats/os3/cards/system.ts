import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, ebcdic037 } from "../../../codecs/charsets.ts";
import { COLUMNS, ebcdicCode, holesText, lineOf, readBinary, type Card } from "../../../codecs/notations/card-code.ts";
import { cardForms, type CardForm } from "../../../codecs/notations/card-forms.ts";
import { plural } from "../../../codecs/wording.ts";
import { NO_CHARACTER, oneRecord, type RecordRequest, type RecordRun } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import type { FileEntry, Settings, System, VolumeSet, VolumeSummary } from "../../access/system.ts";
import { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { cardRules } from "../rules.ts";
import { censusOf, probeDeck } from "./detect.ts";
import { cardLayouts } from "./layouts.ts";

/** A deck with fewer valid columns than this is column binary, not mispunched. */
const MOSTLY_VALID = 0.9;

interface StoredDeck {
  readonly name: string;
  readonly medium: Medium;
  readonly form: CardForm;
  readonly isBinary: boolean;
  /** The holes chose the mode, and not the user. */
  readonly isGuessed: boolean;
  /** With a last one that is cut short. */
  readonly cards: number;
}

function storedDeck(medium: Medium, name: string, { cardForm, cardMode }: Settings): StoredDeck {
  const form = cardForms.find((each) => each.name === cardForm) ?? probeDeck(medium).form;
  const isBinary = cardMode === undefined ? censusOf(medium, form).validShare < MOSTLY_VALID : cardMode === "binary";
  return {
    name,
    medium,
    form,
    isBinary,
    isGuessed: cardMode === undefined,
    cards: Math.ceil(medium.payload.size / form.size),
  };
}

/** A card with fewer different characters than this may be a sparse binary one. */
const FEWEST_CHARACTERS = 4;

function isTextCard(card: Card): boolean {
  return new Set(lineOf(card)?.replaceAll(" ", "")).size >= FEWEST_CHARACTERS;
}

/** One line whatever the holes: a column that is no printable character shows as U+FFFD. */
function shownText(card: Card, charset: Charset): string {
  const shown = (byte: number): string => (charset.isPrintable(byte) ? charset.decode([byte]) : NO_CHARACTER);
  return Array.from(ebcdicCode().read(card), shown).join("");
}

/** Each deck is one file, whose records are its cards. */
class DeckSet implements VolumeSet {
  readonly charset: Charset;
  readonly findings = new Findings();
  readonly provisional: ReadonlySet<string> = new Set();
  readonly volumes: readonly VolumeSummary[];
  readonly files: readonly FileEntry[];
  readonly #decks: readonly StoredDeck[];
  /** How many cards of each deck have been read, so that reading them again reports nothing twice. */
  readonly #seen = new Map<StoredDeck, number>();

  constructor(media: readonly Medium[], settings: Settings) {
    const named = charsetNamed(String(settings.charset ?? ebcdic037.name));
    // Holes are always read into EBCDIC, so only its code page can be chosen.
    this.charset = named.space === ebcdic037.space ? named : ebcdic037;
    this.#decks = media.map((medium, at) => storedDeck(medium, media.length > 1 ? `DECK${at + 1}` : "DECK", settings));
    this.volumes = this.#decks.map(({ form, cards }) => ({
      name: "",
      description: `${form.name} deck of ${plural(cards, "card")}`,
      details: { cardForm: form.name },
    }));
    this.files = this.#decks.map(({ name, medium, isBinary, cards }) => ({
      name,
      organisation: isBinary ? "BINARY" : "STD",
      recordLength: isBinary ? 2 * COLUMNS : COLUMNS,
      records: cards,
      bytes: medium.payload.size,
    }));
  }

  records({ name }: FileEntry, { deleted }: RecordRequest): Iterable<RecordRun> {
    const deck = this.#decks.find((each) => each.name === name);
    return deck === undefined || deleted === true ? [] : this.#read(deck);
  }

  *regions(volume: number): Generator<Region> {
    const { name, medium, form, cards } = this.#decks[volume];
    for (let record = 1, offset = 0; record <= cards; record++, offset += form.size) {
      const length = Math.min(form.size, medium.payload.size - offset);
      const layout = length === form.size ? cardLayouts[form.name] : undefined;
      yield { name: `card ${record}`, role: "data", extents: [{ offset, length }], file: name, record, layout };
    }
  }

  check(files: readonly FileEntry[] = this.files): void {
    for (const deck of this.#decks) {
      if (this.#seen.get(deck) === deck.cards || !files.some(({ name }) => name === deck.name)) continue;
      const cards = this.#read(deck);
      while (cards.next().done !== true);
    }
  }

  *#read(deck: StoredDeck): Generator<RecordRun> {
    const { name, medium, form, isBinary, isGuessed, cards } = deck;
    for (let number = 1, offset = 0; number <= cards; number++, offset += form.size) {
      const stored = medium.payload.read(offset, form.size);
      const card = form.unpack(stored);
      const isNew = number > (this.#seen.get(deck) ?? 0);
      if (isNew) this.#seen.set(deck, number);
      let doubt: string | undefined;
      const report = (which: keyof typeof cardRules, at: number, fault: string): void => {
        doubt = `card ${number} ${fault}`;
        if (isNew) this.findings.add(cardRules[which], medium, offset + at, doubt, { file: name });
      };
      const [stray, invalid] = [form.strays(stored).at(0), isBinary ? -1 : ebcdicCode().firstInvalid(card)];
      if (stored.length < form.size) report("shortCard", 0, `has ${stored.length} of its ${form.size} bytes`);
      else if (stray !== undefined) report("strayBits", stray, `has bits below row 9 in column ${stray / 2 + 1}`);
      else if (invalid >= 0) {
        const fault = `has ${holesText(card[invalid])} in column ${invalid + 1}, which reads as FF hex`;
        report("invalidColumn", Math.floor((invalid * form.size) / COLUMNS), `${fault}; --card-mode binary keeps it`);
      }
      if (isNew && isBinary && isGuessed && isTextCard(card)) {
        const message = `card ${number} is text, but other cards make the deck read as column binary; --card-mode chooses`;
        this.findings.add(cardRules.mixedDeck, medium, offset, message, { file: name });
      }
      yield oneRecord(number, isBinary ? readBinary(card) : ebcdicCode().read(card), {
        text: shownText(card, this.charset),
        doubt,
      });
    }
  }
}

export const cardDecks: System = {
  name: "os3-cards",
  title: "Univac punched card deck",
  layouts: Object.values(cardLayouts),
  rules: Object.values(cardRules),
  settings: {
    open: {
      cardForm: { meaning: "How a deck is stored, in place of detection", choices: cardForms.map(({ name }) => name) },
      cardMode: { meaning: "Read cards as 80 bytes of EBCDIC or as 160 of column binary", choices: ["std", "binary"] },
    },
  },
  probe: probeDeck,
  open: (media, settings) => new DeckSet(media, settings),
};
