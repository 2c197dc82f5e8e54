import type { Extent } from "../../../formats/media/source.ts";
import type { FileModel } from "../../report/model.ts";
import { clamp } from "../kit/clamp.ts";
import type { ChosenRecord, Contents } from "./data/contents.ts";
import { holds, partWithin, positionWithin } from "./data/extents.ts";
import type { UnpackedImage } from "./data/image.ts";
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
  /** They are a whole structure or record, and no part of one. */
  readonly isWhole: boolean;
  /** The file that is meant. It need not hold the bytes: they may be its directory entry. */
  readonly file: FileModel | undefined;
  readonly record: ChosenRecord | undefined;
}

/** What is chosen. Every view follows it and any may change it, which is all that links them. */
export class Selection {
  /** Undefined only while nothing has been chosen, as on a tape without blocks. */
  current: Choice | undefined;
  readonly #followers: ((choice: Choice) => void)[] = [];

  constructor(private readonly contents: Contents) {}

  follow(follower: (choice: Choice) => void): void {
    this.#followers.push(follower);
  }

  /** Chooses a byte, and the field that holds it. `file` is the one that is meant, if not the byte's own. */
  chooseByte(image: UnpackedImage, offset: number, file?: FileModel): void {
    if (image.payload.size === 0) return;
    const choice = this.#at(image, offset);
    const isOwn = file === undefined || file === choice.file;
    this.#set(isOwn ? withLeafAtCursor(choice) : { ...choice, file, record: undefined });
  }

  /** Like `chooseByte` for the first of them, and just these light up. */
  chooseBytes(image: UnpackedImage, extent: Extent): void {
    this.#set({ ...this.#at(image, extent.offset), lit: [extent] });
  }

  chooseRegion(image: UnpackedImage, region: number, field?: number, file?: FileModel): void {
    const choice = this.#region(image, region, field);
    this.#set(file === undefined ? choice : { ...choice, file, record: undefined });
  }

  /** Chooses the start of a file or, if none of it is on the images, its directory entry. */
  chooseFile(file: FileModel): void {
    const start = this.#startOf(file);
    if (start !== undefined) this.#set(start);
  }

  /** Chooses a record or its leaf, or else `part` of it. Where its bytes are not known, its file's start stands in. */
  chooseRecord(record: ChosenRecord, part?: Extent): void {
    const { records, row, leaf } = record;
    const image = records.imageOf(row);
    const around = image
      ? this.#region(image, image.regions.at(records.columns.place[row]))
      : this.#startOf(records.file);
    if (around === undefined) return;
    const meant = { file: records.file, record };
    const wanted = leaf === undefined ? part : records.partOf(row, leaf);
    const own = records.extentsOf(row) ?? [];
    // A block of a tape file may hold many records.
    const whole = records.file.blocks === undefined ? [] : own;
    const lit = wanted === undefined ? whole : partWithin(own, wanted);
    if (image === undefined || lit.length === 0) this.#set({ ...around, ...meant });
    else this.#set({ ...this.#at(image, lit[0].offset), ...meant, lit, isWhole: wanted === undefined });
  }

  /** Moves the cursor within what is lit. */
  moveCursor(cursor: number): void {
    if (this.current !== undefined && holds(this.current.lit, cursor)) this.#set({ ...this.current, cursor });
  }

  #startOf(file: FileModel): Choice | undefined {
    const start = this.contents.startOf(file);
    return start && { ...this.#region(start.image, start.region), file, record: undefined };
  }

  #region(image: UnpackedImage, region: number, field?: number): Choice {
    const structure = this.#structure(image, region);
    const lit = field === undefined ? structure.extents : structure.placeOf(structure.fields[field]);
    const cursor = (lit.at(0) ?? structure.extents[0]).offset;
    const isWhole = field === undefined;
    return { image, cursor, region, structure, field, lit, isWhole, ...this.contents.ownersOf(image, cursor) };
  }

  #at(image: UnpackedImage, offset: number): Choice {
    const cursor = clamp(offset, 0, image.payload.size - 1);
    const region = image.regions.at(cursor);
    const structure = this.#structure(image, region);
    const field = structure.fieldAt(cursor);
    const lit = field === undefined ? [] : structure.placeOf(structure.fields[field]);
    return { image, cursor, region, structure, field, lit, isWhole: false, ...this.contents.ownersOf(image, cursor) };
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

/** Narrows a choice to the field of a record layout that holds its byte, if one does. */
function withLeafAtCursor(choice: Choice): Choice {
  if (choice.record?.records.layout === undefined) return choice;
  const { records, row } = choice.record;
  const own = records.extentsOf(row) ?? [];
  const at = positionWithin(own, choice.cursor) ?? -1;
  for (const leaf of choice.record.records.layout.leaves.keys()) {
    const part = records.partOf(row, leaf);
    if (part !== undefined && holds([part], at))
      return { ...choice, record: { records, row, leaf }, lit: partWithin(own, part) };
  }
  return choice;
}
