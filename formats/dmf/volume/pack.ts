import type { Charset } from "../../../codecs/charset.ts";
import { charsetNamed, iso646, sixbit } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { Medium } from "../../media/medium.ts";
import type { ByteStore } from "../../media/source.ts";
import { MARKS } from "../layouts/labels.ts";
import { shifted, SPACE } from "./characters.ts";
import { MOST_SECTORS, SECTOR, type Sectors } from "./sectors.ts";

/** Six-bit digits are ASCII control codes, while ASCII blanks and letters are rare or impossible in six bits. */
export function looksSixBit(sample: Uint8Array): boolean {
  let balance = 0;
  for (const code of sample) {
    if (code > 0 && code < SPACE) balance++;
    else if (code === SPACE || code >= 2 * SPACE) balance--;
  }
  return balance > 0;
}

export function chosenCharset({ charset }: Settings): Charset | undefined {
  return charset === undefined ? undefined : charsetNamed(String(charset));
}

function detectedCharset({ payload }: Medium): Charset {
  const start = payload.read(0, MARKS.volume.length);
  const marked = [iso646, sixbit].find((charset) => charset.decode(start) === MARKS.volume);
  return marked ?? (looksSixBit(payload.read(0, MOST_SECTORS * SECTOR)) ? sixbit : iso646);
}

export function describeCodes({ charset }: Pack): string {
  return charset === sixbit ? "six-bit codes" : "ASCII";
}

/** One image, as sectors. */
export class Pack implements Sectors {
  readonly count: number;
  readonly charset: Charset;

  constructor(
    readonly medium: Medium,
    settings: Settings = {},
    private readonly store?: ByteStore,
  ) {
    this.count = Math.min(Math.floor(medium.payload.size / SECTOR), MOST_SECTORS);
    this.charset = chosenCharset(settings) ?? detectedCharset(medium);
  }

  static of(draft: Draft, settings?: Settings): Pack {
    return new Pack(draft.medium, settings, draft.payload);
  }

  /** Bytes of this image, or bytes meant for it, as ASCII. */
  toAscii(stored: Uint8Array): Uint8Array {
    return this.charset === sixbit ? shifted(stored, SPACE) : stored;
  }

  read(sector: number, count: number = 1): Uint8Array {
    return this.toAscii(this.medium.payload.read(sector * SECTOR, count * SECTOR));
  }

  write(sector: number, ascii: Uint8Array): void {
    if (this.store === undefined) throw new UsageError(`${this.medium.name} is open for reading only`);
    this.store.write(sector * SECTOR, this.charset === sixbit ? shifted(ascii, -SPACE) : ascii);
  }
}
