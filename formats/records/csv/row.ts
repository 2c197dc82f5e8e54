import { LINE_END } from "../text/text-file.ts";

const [LINE_FEED, RETURN, QUOTE] = [0x0a, 0x0d, 0x22];

/** What `split` gives where there is no plain row: the text ends first, or something follows a closing quotation mark. */
export const [UNFINISHED, IRREGULAR] = [-1, -2];

function isCellEnd(unit: number, delimiter: number): boolean {
  return unit === delimiter || unit === RETURN || unit === LINE_FEED;
}

/** The cells of a row as stretches of one text, so that none need become a string. One object serves for row after row. */
export class CsvRow {
  text = "";
  count = 0;
  /** For each cell, without its quotation marks. */
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** For each cell: its stretch has two quotation marks for one. */
  readonly isEscaped: boolean[] = [];
  /** How many line ends there are inside the cells. */
  lineEnds = 0;

  static of(cells: readonly string[]): CsvRow {
    const row = new CsvRow();
    row.text = cells.join("");
    let at = 0;
    for (const cell of cells) {
      row.#add(at, (at += cell.length), false);
      row.lineEnds += cell.match(LINE_END)?.length ?? 0;
    }
    return row;
  }

  /** Undefined past either end of the row. */
  cell(index: number): string | undefined {
    if (index < 0 || index >= this.count) return undefined;
    const stretch = this.text.slice(this.starts[index], this.ends[index]);
    return this.isEscaped[index] ? stretch.replaceAll('""', '"') : stretch;
  }

  cells(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.cell(index) ?? "");
  }

  get isEmpty(): boolean {
    for (let index = 0; index < this.count; index++) if (this.cell(index)?.trim() !== "") return false;
    return true;
  }

  /** Becomes the row that starts at `start`, and gives where the next starts; or `UNFINISHED` or `IRREGULAR`. */
  split(text: string, start: number, delimiter: number): number {
    this.text = text;
    this.count = this.lineEnds = 0;
    for (let at = start; at < text.length; at++) {
      at = text.charCodeAt(at) === QUOTE ? this.#addQuoted(at + 1) : this.#addBare(at, delimiter);
      if (at >= text.length) break;
      const unit = text.charCodeAt(at);
      if (unit === delimiter) continue;
      if (unit === LINE_FEED) return at + 1;
      if (unit !== RETURN) return IRREGULAR;
      if (at + 1 < text.length) return text.charCodeAt(at + 1) === LINE_FEED ? at + 2 : at + 1;
    }
    return UNFINISHED;
  }

  /** Gives where the cell ends. */
  #addBare(start: number, delimiter: number): number {
    const { text } = this;
    let at = start;
    while (at < text.length && !isCellEnd(text.charCodeAt(at), delimiter)) at++;
    this.#add(start, at, false);
    return at;
  }

  /** Gives what follows the closing quotation mark. */
  #addQuoted(start: number): number {
    const { text } = this;
    let isEscaped = false;
    let at = start;
    for (; at + 1 < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit > QUOTE) continue;
      if (unit === LINE_FEED || (unit === RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) this.lineEnds++;
      if (unit !== QUOTE) continue;
      if (text.charCodeAt(at + 1) !== QUOTE) break;
      isEscaped = true;
      at++;
    }
    this.#add(start, at, isEscaped);
    return at + 1;
  }

  #add(start: number, end: number, isEscaped: boolean): void {
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.isEscaped[this.count++] = isEscaped;
  }
}
