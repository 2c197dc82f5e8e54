/** Builds discs and tapes from the published facts alone. It shares no code with the reader or the writer. */
import { seeded } from "../../support/random.ts";

export type Body = string[] | Uint8Array;
export type Users = Record<string, Record<string, Body>>;

export interface Plan {
  cylinders?: number;
  /** The granules to give out, in turn, by first sector. */
  granules?: number[];
  /** Whether a disc's directory opens with the user's name. */
  header?: boolean;
  cylinderWords?: boolean;
  /** The four words of an entry for a file or directory that starts at this sector. */
  words?: (sector: number) => number[];
  /** The number that back pointers give the first data sector. */
  firstSector?: number;
  catalogueSector?: number;
}

const ascii = (text: string) => Array.from(text, (character) => character.charCodeAt(0));
export const words = (...values: number[]) => values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]);

function blocked(lines: string[], firstSector: number) {
  const stream: number[] = [];
  for (const line of lines) {
    const text = line.length % 2 === 0 ? line : `${line} `;
    const at = stream.length;
    stream.push(
      ...words(text.length + 4, 80),
      ...ascii(text),
      ...words(firstSector + Math.floor(at / 400), 4 + (at % 400)),
    );
  }
  return stream;
}

/** A disc as logical sectors of 410 bytes. */
export class Model {
  readonly sectors: Uint8Array[];
  readonly directories = new Map<string, number>();
  /** The granules of each `USER/NAME.TYPE`. */
  readonly files = new Map<string, number[]>();

  constructor(
    readonly users: Users,
    readonly plan: Plan = {},
  ) {
    const { cylinders = 204, header = true, cylinderWords = true, firstSector = 0, catalogueSector = 7 } = plan;
    const pointer = plan.words ?? ((sector: number) => [sector, 0, 0, 0]);
    const all = new Uint8Array(cylinders * 32 * 410);
    this.sectors = Array.from({ length: cylinders * 32 }, (_, sector) =>
      all.subarray(sector * 410, sector * 410 + 410),
    );
    if (cylinderWords) this.sectors.forEach((sector, number) => sector.set(words(number >> 5)));
    const free = [...(plan.granules ?? Array.from({ length: 799 }, (_, index) => 8 + index * 8))];
    const used = [0];
    const take = (count: number) => {
      used.push(...free.slice(0, count));
      return free.splice(0, count);
    };

    const catalogue: number[] = [];
    for (const [user, files] of Object.entries(users)) {
      const [directory] = take(1);
      this.directories.set(user, directory);
      catalogue.push(...ascii(user.padEnd(8)), ...words(...pointer(directory)));
      const entries = header ? [...ascii(user.padEnd(8)), ...words(0, 0, 0, 0)] : [];
      for (const [whole, body] of Object.entries(files)) {
        const data = Array.isArray(body) ? blocked(body, firstSector) : [...body];
        const granules = take(Math.ceil((3 + Math.ceil(data.length / 400)) / 8));
        this.files.set(`${user}/${whole}`, granules);
        const places = granules.flatMap((granule) => [0, 1, 2, 3, 4, 5, 6, 7].map((index) => granule + index));
        this.#fill([places[1]], words(...granules));
        this.#fill(places.slice(2), data);
        const [name, type] = whole.split(".");
        entries.push(...ascii(name.padEnd(6) + type), ...words(...pointer(granules[0])));
      }
      this.#fill(
        [0, 1, 2, 3, 4, 5, 6, 7].map((index) => directory + index),
        [...entries, 0xff, 0xff],
      );
    }
    this.#fill([catalogueSector], [...catalogue, 0xff, 0xff]);

    const bitab = new Uint8Array(cylinders > 204 ? 200 : 100).fill(0xff);
    for (const granule of used) bitab[granule >> 6] &= ~(0x80 >> ((granule >> 3) & 7));
    const text = `    LABEL = ${"PACK1".padEnd(18)}DATE =  01  06  82  ${cylinders > 204 ? 1216 : 1215}PACK NBR =  0005`;
    this.sectors[0].set([...ascii(text), ...words(2, 16, 3, 410, 5, bitab.length), ...bitab], 4);
  }

  #fill(places: number[], data: number[]) {
    for (let index = 0; index * 400 < data.length; index++) {
      const piece = data.slice(index * 400, index * 400 + 400);
      this.sectors[places[index]].set([...words(piece.length), ...piece], 2);
    }
  }

  set(sector: number, at: number, ...values: number[]) {
    this.sectors[sector].set(words(...values), at);
    return this;
  }

  granulesOf(file: string) {
    return this.files.get(file)!;
  }

  disc({ physical = true, size = 410, swapped = false } = {}) {
    const image = new Uint8Array(this.sectors.length * size);
    this.sectors.forEach((sector, number) => image.set(sector, (physical ? physicalSlot(number) : number) * size));
    return swapped ? swapBytes(image) : image;
  }

  granule(first: number, size = 410) {
    const block = new Uint8Array(8 * size);
    for (let index = 0; index < 8; index++) block.set(this.sectors[first + index].subarray(0, size), index * size);
    return block;
  }

  /** A user's directory and files, a granule a block. */
  blocksOf(user: string, size = 410) {
    const files = Object.keys(this.users[user]).flatMap((name) => this.granulesOf(`${user}/${name}`));
    return [this.directories.get(user)!, ...files].map((first) => this.granule(first, size));
  }
}

const INTERLACE = [0, 3, 6, 9, 12, 15, 2, 5, 8, 11, 14, 1, 4, 7, 10, 13];
export const physicalSlot = (sector: number) => sector - (sector % 16) + INTERLACE[sector % 16];
export const swapBytes = (bytes: Uint8Array) => bytes.map((_, at) => bytes[at ^ 1]);
export const joined = (parts: Uint8Array[]) => new Uint8Array(Buffer.concat(parts));

/** The image with each slot taken from another; one that does not exist is blank. */
export function rearranged(image: Uint8Array, sourceOf: (slot: number) => number, slots = image.length / 410) {
  const result = new Uint8Array(slots * 410);
  for (let slot = 0; slot < slots; slot++) {
    const from = sourceOf(slot) * 410;
    if (from >= 0) result.set(image.subarray(from, from + 410), slot * 410);
  }
  return result;
}

export function simh(tapeFiles: Uint8Array[][]) {
  const length = (value: number) => new Uint8Array(Uint32Array.of(value).buffer);
  const framed = (block: Uint8Array) => [length(block.length), block, length(block.length)];
  return joined([...tapeFiles.flatMap((blocks) => [...blocks.flatMap(framed), length(0)]), length(0)]);
}

export function lines(seed: number, count: number) {
  const random = seeded(seed);
  const word = () => random.pick(["LDK", "A1,0", "JOB", "* WORK AREA", "CF A14,NEXT", "BUF", "DATA", "DISC"]);
  return Array.from({ length: count }, () => Array.from({ length: random.below(7) }, word).join(" "));
}

export const USERS: Users = {
  SAG: { "MAIN.SC": lines(1, 400), "MAIN.LM": seeded(2).bytes(5000), "EMPTY.SC": [], "SUB.SC": lines(3, 20) },
  BRANCH: { "MAIN.SC": lines(4, 250), "RATES.UF": lines(5, 90), "TABLE.UF": seeded(6).bytes(1200) },
};

/** What every reading of `USERS` must give, by the names that a listing shows. */
export const CONTENTS: Record<string, Body> = {
  "SAG/MAIN.SC": USERS.SAG["MAIN.SC"],
  "MAIN.LM": USERS.SAG["MAIN.LM"],
  "EMPTY.SC": [],
  "SUB.SC": USERS.SAG["SUB.SC"],
  "BRANCH/MAIN.SC": USERS.BRANCH["MAIN.SC"],
  "RATES.UF": USERS.BRANCH["RATES.UF"],
  "TABLE.UF": USERS.BRANCH["TABLE.UF"],
};

/** Granules far apart and out of order, so that no file is consecutive. */
export const scattered = (count = 800) =>
  Array.from({ length: 200 }, (_, index) => 8 * (1 + ((index * 37) % (count - 1))));
