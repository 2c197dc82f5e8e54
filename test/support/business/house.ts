// The habits of one imagined data-processing department, and the ways in which it stores values.
import type { Charset } from "../../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../../codecs/charsets.ts";
import type { Kind } from "../../../formats/records/inference/candidates.ts";
import { binary, packed, zoned } from "../../../formats/records/layout/numerals.ts";
import { seeded, type Random } from "../random.ts";

/** A field, and its bytes in the record of each number. */
export interface Item {
  readonly kind: Kind;
  readonly length: number;
  bytes(row: number): Uint8Array;
}

type Usage = "display" | "packed" | "binary" | "edited";

const USAGES: readonly (readonly Usage[])[] = [
  ["display"],
  ["display"],
  ["display"],
  ["display", "display", "edited"],
  ["display", "packed"],
  ["display", "packed", "binary"],
  ["display", "packed", "packed", "binary"],
  ["display", "packed", "packed", "packed"],
  ["display", "binary"],
  ["packed", "binary", "binary"],
];

export class House {
  readonly random: Random;
  readonly charset: Charset;
  readonly rows: number;
  readonly usages: readonly Usage[];
  readonly #isUpperCase: boolean;
  readonly #hasAccents: boolean;
  readonly #pad: number;
  readonly #sign: "overpunch" | "minus" | "lower-case" | "leading" | "trailing";

  constructor(seed: number) {
    const random = (this.random = seeded(seed));
    random.bytes(4);
    this.charset = this.chance(0.6) ? ebcdic037 : iso646;
    this.rows = random.pick([1, 3, 5, 8, 10, 15, 20, 30, 50, 50, 80, 100, 100, 200, 300, 500]);
    this.usages = random.pick(USAGES);
    this.#isUpperCase = this.chance(0.5);
    this.#hasAccents = this.charset === ebcdic037 && this.chance(0.15);
    this.#pad = this.chance(0.12) ? 0 : this.charset.space;
    const rarer = random.pick([
      "minus",
      "leading",
      "trailing",
      this.charset === iso646 ? "lower-case" : "minus",
    ] as const);
    this.#sign = this.chance(0.7) ? "overpunch" : rarer;
  }

  chance(probability: number) {
    return this.random.below(10_000) < probability * 10_000;
  }

  between(least: number, most: number) {
    return least + this.random.below(most - least + 1);
  }

  /** Earlier items come more often. */
  favoured<T>(items: readonly T[]) {
    return items[Math.min(this.random.below(items.length), this.random.below(items.length + 2))];
  }

  digits(count: number) {
    return Array.from({ length: count }, () => this.random.below(10)).join("");
  }

  /** In a mask, 9 is any digit, A any capital, and X either. */
  masked(mask: string) {
    const sets = { 9: "0123456789", A: "ABCDEFGHIJKLMNOPQRSTUVWXYZ", X: "0123456789ABCDEFGHJKLMNPRSTUVWXYZ" };
    return mask.replace(/[9AX]/g, (set) => this.random.pick([...sets[set as "A"]]));
  }

  /** The same value for the same row, so that fields can agree with one another. */
  remembered<T>(make: (row: number) => T) {
    const values = new Map<number, T>();
    return (row: number) => values.get(row) ?? values.set(row, make(row)).get(row)!;
  }

  text(length: number, value: (row: number) => string, kind: Kind = "text"): Item {
    const bytes = (row: number) => {
      const field = new Uint8Array(length).fill(this.#pad);
      const plain = value(row).slice(0, length);
      const text = this.#hasAccents ? plain.replace(/a(?=n)/g, "å").replace(/o(?=[rs])/g, "ø") : plain;
      field.set(this.charset.encode(this.#isUpperCase ? text.toUpperCase() : text));
      return field;
    };
    return { kind, length, bytes };
  }

  filler(length: number, byte = this.#pad): Item {
    return { kind: "filler", length, bytes: () => new Uint8Array(length).fill(byte) };
  }

  /** A number of so many digits. Values that are too long lose their high digits, as in COBOL. */
  number(digits: number, value: (row: number) => number | bigint, isSigned: boolean, usage?: Usage, scale = 0): Item {
    usage ??= this.random.pick(this.usages);
    const units = (row: number) => {
      const count = BigInt(value(row)) % 10n ** BigInt(digits);
      return String(count < 0 && !isSigned ? -count : count);
    };
    if (usage === "edited") return this.#edited(digits, units, isSigned, scale);
    const { kind, length, numeral } = this.#numeral(digits, isSigned, usage);
    const bytes = (row: number) => {
      const field = new Uint8Array(length);
      numeral.write(field, 0, units(row));
      return field;
    };
    return { kind, length, bytes };
  }

  #numeral(digits: number, isSigned: boolean, usage: Usage) {
    if (usage === "packed") {
      const length = Math.floor(digits / 2) + 1;
      return { kind: "packed", length, numeral: packed(length, isSigned || this.chance(0.5)) } as const;
    }
    if (usage === "binary") {
      const length =
        digits <= 2 && this.chance(0.2)
          ? 1
          : digits <= 4
            ? 2
            : digits <= 9
              ? 4
              : digits <= 18
                ? 8
                : this.random.pick([9, 12, 16]);
      return { kind: "binary", length, numeral: binary(length, true) } as const;
    }
    const sign = isSigned ? this.#sign : "none";
    const isSeparate = sign === "leading" || sign === "trailing";
    const length = digits + Number(isSeparate);
    const kind = isSeparate ? "edited" : isSigned ? "signed" : "digits";
    return { kind, length, numeral: zoned(length, sign, this.charset) } as const;
  }

  #edited(digits: number, units: (row: number) => string, isSigned: boolean, scale: number): Item {
    const [keepsZeros, hasCommas, isTrailing] = [this.chance(0.35), this.chance(0.2), this.chance(0.4)];
    const plus = this.chance(0.4) ? "+" : " ";
    const spell = (count: string, width: number) => {
      const magnitude = count.replace("-", "").padStart(Math.max(width, scale + 1), "0");
      const whole = magnitude.slice(0, magnitude.length - scale);
      const grouped = hasCommas && !keepsZeros ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole;
      const body = scale > 0 ? `${grouped}.${magnitude.slice(-scale)}` : grouped;
      const sign = !isSigned ? "" : count[0] === "-" ? "-" : plus;
      return isTrailing ? body + sign : sign + body;
    };
    const { length } = spell("0", digits);
    const bytes = (row: number) => this.charset.encode(spell(units(row), keepsZeros ? digits : 0).padStart(length));
    return { kind: "edited", length, bytes };
  }

  /** IEEE 754, or IBM's hexadecimal form. */
  float(length: 4 | 8, value: (row: number) => number): Item {
    const isIeee = this.chance(0.5);
    const bytes = (row: number) => {
      const [field, number] = [new Uint8Array(length), value(row)];
      if (isIeee) new DataView(field.buffer)[length === 4 ? "setFloat32" : "setFloat64"](0, number);
      else if (number !== 0) {
        const exponent = Math.floor(Math.log2(Math.abs(number)) / 4) + 1;
        field[0] = 64 + exponent + (number < 0 ? 128 : 0);
        for (let at = 1, rest = Math.abs(number) / 16 ** exponent; at < length; at++, rest %= 1)
          field[at] = rest *= 256;
      }
      return field;
    };
    return { kind: "float", length, bytes };
  }
}
