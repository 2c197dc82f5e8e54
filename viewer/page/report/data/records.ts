import type { Charset } from "../../../../codecs/charset.ts";
import { charsetNamed } from "../../../../codecs/charsets.ts";
import { packed72 } from "../../../../codecs/words36.ts";
import type { ByteSource, Extent } from "../../../../formats/media/source.ts";
import type { Columns } from "../../../report/columns.ts";
import { NONE, STORED, type FieldsModel, type FileModel, type RECORD_COLUMNS } from "../../../report/model.ts";
import { unpackTable, type Unpack } from "./blobs.ts";
import type { UnpackedImage } from "./image.ts";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** The page has a record of words only as their octal digits. */
function packedWords(text: string): Uint8Array {
  const words = /^[0-7 ]+$/.test(text) ? text.split(" ") : [];
  const bytes = new Uint8Array(packed72.sizeOf(words.length));
  words.forEach((word, index) => packed72.setWord(bytes, index, parseInt(word, 8)));
  return bytes;
}

/** The records of one file, by row. */
export class Records {
  readonly count: number;
  readonly charset: Charset;
  readonly columns: Columns<(typeof RECORD_COLUMNS)[number]>;
  layout: FieldsModel | undefined;

  constructor(
    readonly file: FileModel,
    private readonly images: readonly UnpackedImage[],
    private readonly heap: ByteSource,
    unpack: Unpack,
  ) {
    this.count = file.records.rows;
    this.charset = charsetNamed(file.charset);
    this.columns = unpackTable(file.records, unpack);
    this.layout = file.layout;
  }

  text(row: number, most: number = Infinity): string {
    const content = this.#content(row, most);
    return this.columns.stored[row] === STORED.asText ? utf8.decode(content) : this.charset.decode(content);
  }

  /** The bytes that fields lie on: the record's own, or its text where that is stored in words or compressed. */
  fieldBytes(row: number, isWords: boolean): Uint8Array {
    if (this.columns.stored[row] !== STORED.asText) return this.#content(row, Infinity);
    if (isWords) return packedWords(this.text(row));
    return Uint8Array.from(this.text(row), (character) => Math.max(0, this.charset.codeOf(character.charCodeAt(0))));
  }

  /** The image that holds the record's start, if that is known. */
  imageOf(row: number): UnpackedImage | undefined {
    return this.columns.volume[row] === NONE ? undefined : this.images[this.columns.volume[row]];
  }

  /** The first region of the file or, for a member of a library, of the library. */
  startOfFile(): { image: UnpackedImage; region: number } | undefined {
    for (const name of [this.file.name, this.file.partOf ?? this.file.name]) {
      for (const image of this.images) {
        for (const [{ file }, { first }] of image.census) if (file === name) return { image, region: first };
      }
    }
    return undefined;
  }

  /** Where a part of a record lies on its image, if the record is stored there as it is. */
  placeOf(row: number, { offset, length }: Extent): Extent | undefined {
    const { stored, at, size } = this.columns;
    if (stored[row] !== STORED.inPayload || offset >= size[row]) return undefined;
    return { offset: at[row] + offset, length: Math.min(length, size[row] - offset) };
  }

  #content(row: number, most: number): Uint8Array {
    const { stored, at, size, volume } = this.columns;
    const source = stored[row] === STORED.inPayload ? this.images[volume[row]].payload : this.heap;
    return source.read(at[row], Math.min(size[row], most));
  }
}
