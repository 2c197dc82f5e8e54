import { UsageError } from "../../../codecs/errors.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { aNumber, anything, optionsArgument, type Shape } from "../../media/options.ts";

/** The paper and the print band. */
export interface Form {
  /** 66 by default. */
  readonly lines?: number;
  /** Where channels 9 and 12 are punched, unless `channels` says otherwise. Six lines from the foot by default. */
  readonly overflowLine?: number;
  /** The lines at which each channel from 1 to 15 is punched. Channel 1 is at line 1 by default. */
  readonly channels?: Readonly<Record<number, readonly number[]>>;
  /** Print positions; 132 by default. */
  readonly width?: number;
  /** The characters on the band; by default, all that are printable. */
  readonly characters?: string;
}

const FORM: Shape<Form> = {
  lines: aNumber,
  overflowLine: aNumber,
  channels: anything,
  width: aNumber,
  characters: anything,
};

export const HOME = 1;
export const OVERFLOW_CHANNELS: readonly number[] = [9, 12];
/** The CDIB has one byte for a line count. */
const MOST = 255;

/** What a printer has printed: LF ends a line, FF starts a page, and CR comes before an overprint. */
export class Listing {
  /** The length that the text had at each DMBRK. */
  readonly breakpoints: number[] = [];
  readonly lines: number;
  readonly overflowLine: number;
  readonly width: number;
  readonly #channels: NonNullable<Form["channels"]>;
  readonly #characters: string | undefined;
  #text = "";
  #line = 1;
  #isLineUsed = false;

  constructor(form: Form = {}) {
    const {
      lines = 66,
      overflowLine = lines > 6 ? lines - 6 : lines,
      channels,
      width = 132,
      characters,
    } = optionsArgument("new Listing", form, FORM);
    checkRange("the length of a form", lines, 1, MOST);
    checkRange("the overflow line", overflowLine, 1, lines);
    checkRange("the width", width, 1, MOST);
    [this.lines, this.overflowLine, this.width] = [lines, overflowLine, width];
    this.#channels = { 1: [1], 9: [overflowLine], 12: [overflowLine], ...channels };
    for (const line of Object.values(this.#channels).flat()) checkRange("a channel's line", line, 1, lines);
    if (!this.hasChannel(HOME)) throw new UsageError(`a form needs a line for channel ${HOME}, where its pages start`);
    this.#characters = characters;
  }

  get text(): string {
    return this.#text;
  }

  /** @internal */
  canPrint(character: string): boolean {
    return character === " " || (this.#characters?.includes(character) ?? true);
  }

  /** @internal */
  hasChannel(channel: number): boolean {
    return this.#channels[channel]?.length > 0;
  }

  /** @internal */
  print(line: string): void {
    this.#text += (this.#isLineUsed ? "\r" : "") + line.trimEnd();
    this.#isLineUsed = true;
  }

  /** @internal Returns the overflow channels that were passed or reached. */
  space(lines: number): number[] {
    const passed: number[] = [];
    for (let left = lines; left > 0; left--) {
      this.#text += this.#line === this.lines ? "\n\f" : "\n";
      [this.#line, this.#isLineUsed] = [(this.#line % this.lines) + 1, false];
      passed.push(...OVERFLOW_CHANNELS.filter((channel) => this.#channels[channel].includes(this.#line)));
    }
    return passed;
  }

  /** @internal Paper that stands at the channel, with nothing printed there, stays. */
  skip(channel: number): void {
    const stops = this.#channels[channel];
    const ahead = stops.filter((line) => line >= this.#line + Number(this.#isLineUsed));
    if (ahead.length === 0) {
      this.#text += this.#isLineUsed ? "\n\f" : "\f";
      [this.#line, this.#isLineUsed] = [1, false];
    }
    this.space(Math.min(...(ahead.length === 0 ? stops : ahead)) - this.#line);
  }
}
