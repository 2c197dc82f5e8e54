import { lastAtMost } from "../../../../codecs/bisect.ts";
import { Charset } from "../../../../codecs/charset.ts";
import { charsetNamed } from "../../../../codecs/charsets.ts";
import { oneRecord, type RecordRun } from "../../../../formats/access/records.ts";
import type { ByteSource, Extent } from "../../../../formats/media/source.ts";
import { fieldBytes } from "../../../../formats/records/layout/field-bytes.ts";
import type { Reading } from "../../../../formats/records/layout/nesting.ts";
import { RecordLayout } from "../../../../formats/records/layout/record-layout.ts";
import type { Cell } from "../../../../formats/records/layout/row.ts";
import type { Columns } from "../../../report/columns.ts";
import {
  NONE,
  STORED,
  type FieldsModel,
  type FileModel,
  type RECORD_COLUMNS,
  type Report,
} from "../../../report/model.ts";
import { unpackTable, type Unpack } from "./blobs.ts";
import type { UnpackedImage } from "./image.ts";

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

function charsetOf({ charset, units }: FileModel): Charset {
  if (units === undefined) return charsetNamed(charset);
  return new Charset("its own", units.map((unit) => String.fromCharCode(unit)).join(""), Math.log2(units.length));
}

/** What a file's records need of the report that holds them. */
interface Surroundings {
  readonly report: Report;
  readonly images: readonly UnpackedImage[];
  readonly heap: ByteSource;
  readonly unpack: Unpack;
}

/** The records of one file, by row. */
export class Records {
  readonly count: number;
  /** How many may be wrong. */
  readonly doubtful: number;
  readonly charset: Charset;
  readonly columns: Columns<(typeof RECORD_COLUMNS)[number]>;
  #layout: RecordLayout | undefined;
  #lastRead: { row: number; reading: Reading } | undefined;

  constructor(
    readonly file: FileModel,
    private readonly contents: Surroundings,
  ) {
    this.count = file.records.rows;
    this.charset = charsetOf(file);
    this.columns = unpackTable(file.records, contents.unpack);
    this.doubtful = this.columns.doubt.reduce((sum, doubt) => sum + (doubt === NONE ? 0 : 1), 0);
    this.setLayout(file.layout);
  }

  get layout(): RecordLayout | undefined {
    return this.#layout;
  }

  setLayout(model: FieldsModel | undefined): void {
    this.#layout = model && new RecordLayout(model.definition, model);
    this.#lastRead = undefined;
  }

  rowNumbered(number: number): number | undefined {
    const row = this.columns.number[number - 1] === number ? number - 1 : this.columns.number.indexOf(number);
    return row < 0 ? undefined : row;
  }

  /** In a tape file, whose records lie in order: the one that holds a byte. */
  rowAt(offset: number): number | undefined {
    const { place, at, length } = this.columns;
    const row = lastAtMost(this.count, (own) => (place[own] === NONE ? Infinity : place[own]), offset);
    return this.count > 0 && offset < at[row] + length[row] ? row : undefined;
  }

  bytes(row: number): Uint8Array {
    const { stored, at, length } = this.columns;
    const start = stored[row] === STORED.asText ? at[row] - length[row] : at[row];
    return this.#sourceOf(row).read(start, length[row]);
  }

  text(row: number, most: number = Infinity): string {
    const { stored, at, size } = this.columns;
    const content = this.#sourceOf(row).read(at[row], Math.min(size[row], most));
    return stored[row] === STORED.asText ? utf8.decode(content) : this.charset.decode(content);
  }

  doubt(row: number): string | undefined {
    return this.contents.report.phrases[this.columns.doubt[row]];
  }

  /** The record as its system gave it. */
  run(row: number): RecordRun {
    const { number, stored, ending } = this.columns;
    return oneRecord(number[row], this.bytes(row), {
      text: stored[row] === STORED.asText ? this.text(row) : undefined,
      ending: this.contents.report.phrases[ending[row]],
      doubt: this.doubt(row),
    });
  }

  /** The bytes that fields lie on: the record's own, or its text where that is stored in words or compressed. */
  fieldBytes(row: number, isWords: boolean): Uint8Array {
    return fieldBytes(this.run(row), this.charset, isWords);
  }

  /** Whether a layout of bytes lies on the record's own, and not on its text. */
  hasPlainFields(row: number): boolean {
    const run = this.run(row);
    return fieldBytes(run, this.charset) === run.bytes;
  }

  /** The value of one of the layout's leaves; undefined if the record lacks it. */
  cell(row: number, leaf: number): Cell | undefined {
    return this.#read(row)?.cells[leaf];
  }

  /** The bytes of the record that hold a leaf; undefined if it lacks the leaf, or that lies on decoded text. */
  partOf(row: number, leaf: number): Extent | undefined {
    const [layout, reading] = [this.#layout, this.#read(row)];
    if (layout === undefined || reading?.cells[leaf] === undefined) return undefined;
    if (layout.isWords || !this.hasPlainFields(row)) return undefined;
    return { offset: reading.placement.offsets[leaf], length: layout.leaves[leaf].length };
  }

  /** The image that holds the record's start, if that is known. */
  imageOf(row: number): UnpackedImage | undefined {
    return this.columns.volume[row] === NONE ? undefined : this.contents.images[this.columns.volume[row]];
  }

  /** Where the record's own bytes lie on its image, in order; undefined if it is not stored as it is. */
  extentsOf(row: number): Extent[] | undefined {
    const [{ stored, at, length, place }, image] = [this.columns, this.imageOf(row)];
    if (stored[row] === STORED.inPayload) return [{ offset: at[row], length: length[row] }];
    if (!this.hasPlainFields(row)) return undefined;
    return image?.structure(image.regions.at(place[row])).find(this.bytes(row));
  }

  #read(row: number): Reading | undefined {
    const layout = this.#layout;
    if (layout !== undefined && this.#lastRead?.row !== row)
      this.#lastRead = { row, reading: layout.read(this.fieldBytes(row, layout.isWords)) };
    return this.#lastRead?.reading;
  }

  #sourceOf(row: number): ByteSource {
    const image = this.columns.stored[row] === STORED.inPayload ? this.imageOf(row) : undefined;
    return image?.payload ?? this.contents.heap;
  }
}
