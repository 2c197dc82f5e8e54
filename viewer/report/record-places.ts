import { LARGEST_IMAGE } from "../../formats/media/source.ts";

export interface Place {
  readonly volume: number;
  readonly offset: number;
}

const VOLUME_STEP = LARGEST_IMAGE + 1;

/** Where each record starts, as the regions tell. A place is kept as one number, since there may be millions. */
export class RecordPlaces {
  readonly #byFile = new Map<string, (number | undefined)[]>();

  /** The first place that is noted for a record counts. */
  note(file: string, record: number, { volume, offset }: Place): void {
    let places = this.#byFile.get(file);
    if (places === undefined) this.#byFile.set(file, (places = []));
    places[record] ??= volume * VOLUME_STEP + offset;
  }

  find(file: string, record: number): Place | undefined {
    const place = this.#byFile.get(file)?.[record];
    return place === undefined ? undefined : { volume: Math.floor(place / VOLUME_STEP), offset: place % VOLUME_STEP };
  }
}
