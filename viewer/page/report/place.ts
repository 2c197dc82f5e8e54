// The reader's place, as the fragment of the page's address: #tab=Files&file=ACCOUNTS&record=3&column=balance
import type { Contents } from "./data/contents.ts";
import { lengthOf } from "./data/extents.ts";
import type { Choice, Selection } from "./selection.ts";

/** What is undefined is as the page opens. */
export type PlaceParts = Readonly<Record<string, string | number | undefined>>;

/** A view that has a part in the place. A place may have been typed, so `goTo` passes over what does not fit. */
export interface HasPlace {
  place(): PlaceParts;
  goTo(place: URLSearchParams): void;
}

export function placeText(...parts: PlaceParts[]): string {
  const place = new URLSearchParams();
  for (const [key, value] of parts.flatMap((part) => Object.entries(part)))
    if (value !== undefined) place.set(key, String(value));
  return String(place);
}

export function numberIn(place: URLSearchParams, key: string): number | undefined {
  const text = place.get(key) ?? "";
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}

export function placeOfChoice({ image, cursor, structure, field, lit, isWhole, file, record }: Choice): PlaceParts {
  const column = record?.leaf === undefined ? undefined : record.records.layout?.leaves[record.leaf].name;
  return {
    file: file?.name,
    deleted: file?.isDeleted === true ? 1 : undefined,
    record: record?.records.columns.number[record.row],
    column,
    volume: image.volume === 0 ? undefined : image.volume + 1,
    byte: cursor,
    field: isWhole || column !== undefined || field === undefined ? undefined : structure.fields[field].path,
    length: isWhole || column !== undefined ? undefined : lengthOf(lit),
  };
}

/** A place with a `length` is a byte or a part; one without is a whole record, structure or file. */
export function choosePlace(place: URLSearchParams, contents: Contents, selection: Selection): void {
  const [byte, length] = [numberIn(place, "byte"), numberIn(place, "length")];
  const image = contents.images.at((numberIn(place, "volume") ?? 1) - 1);
  const file = contents.fileNamed(place.get("file") ?? undefined, place.has("deleted"));
  const records = file && contents.recordsOf(file);
  const row = records?.rowNumbered(numberIn(place, "record") ?? 0);
  const isOnImage = image !== undefined && byte !== undefined && byte < image.payload.size;
  if (isOnImage && length !== undefined) {
    const region = image.regions.at(byte);
    const { fields } = image.structure(region);
    const field = fields.findIndex(({ path }) => path === place.get("field"));
    if (field >= 0 && fields[field].isGroup) selection.chooseRegion(image, region, field);
    else selection.chooseByte(image, byte, file);
    const isOther = lengthOf(selection.current?.lit ?? []) !== length;
    if (isOther && length > 0) selection.chooseBytes(image, { offset: byte, length });
  } else if (records !== undefined && row !== undefined) {
    const leaf = records.layout?.leaves.findIndex(({ name }) => name === place.get("column")) ?? -1;
    selection.chooseRecord({ records, row, leaf: leaf < 0 ? undefined : leaf });
  } else if (isOnImage) selection.chooseRegion(image, image.regions.at(byte), undefined, file);
  else if (file !== undefined) selection.chooseFile(file);
  if (isOnImage) selection.moveCursor(byte);
}
