import type { Extent } from "../../../formats/media/source.ts";
import { clamp } from "../kit/search-sorted.ts";
import type { UnpackedImage } from "./data/image.ts";
import type { Records } from "./data/records.ts";
import type { Structure } from "./data/structure.ts";

export interface Choice {
  readonly image: UnpackedImage;
  readonly cursor: number;
  readonly region: number;
  readonly structure: Structure;
  /** A position among the structure's fields. */
  readonly field: number | undefined;
  /** The bytes that light up. */
  readonly lit: readonly Extent[];
}

/** What is chosen. Every view follows it and any may change it, which is all that links them. */
export class Selection {
  /** Undefined only while nothing has been chosen, as on a tape without blocks. */
  current: Choice | undefined;
  readonly #followers: ((choice: Choice) => void)[] = [];

  follow(follower: (choice: Choice) => void): void {
    this.#followers.push(follower);
  }

  /** Chooses a byte, and the field that holds it. */
  chooseByte(image: UnpackedImage, offset: number): void {
    this.chooseBytes(image, { offset, length: 0 });
  }

  /** Like `chooseByte` for the first of them, and just these light up. */
  chooseBytes(image: UnpackedImage, extent: Extent): void {
    if (image.payload.size === 0) return;
    const cursor = clamp(extent.offset, 0, image.payload.size - 1);
    const region = image.regions.at(cursor);
    const structure = this.#structure(image, region);
    const field = structure.fieldAt(cursor);
    const lit = extent.length > 0 ? [extent] : field === undefined ? [] : structure.placeOf(structure.fields[field]);
    this.#set({ image, cursor, region, structure, field, lit });
  }

  chooseRegion(image: UnpackedImage, region: number, field?: number): void {
    const structure = this.#structure(image, region);
    const lit = field === undefined ? structure.extents : structure.placeOf(structure.fields[field]);
    this.#set({ image, cursor: (lit.at(0) ?? structure.extents[0]).offset, region, structure, field, lit });
  }

  chooseFile(records: Records): void {
    const start = records.startOfFile();
    if (start !== undefined) this.chooseRegion(start.image, start.region);
  }

  /** Chooses a record, or a part of it if the image holds that as it is, or its file if its place is not known. */
  chooseRecord(records: Records, row: number, part?: Extent): void {
    const [image, exact] = [records.imageOf(row), part && records.placeOf(row, part)];
    if (image === undefined) this.chooseFile(records);
    else if (exact === undefined) this.chooseRegion(image, image.regions.at(records.columns.place[row]));
    else this.chooseBytes(image, exact);
  }

  #structure(image: UnpackedImage, region: number): Structure {
    const { current } = this;
    return current?.image === image && current.region === region ? current.structure : image.structure(region);
  }

  #set(choice: Choice): void {
    this.current = choice;
    for (const follower of this.#followers) follower(choice);
  }
}
