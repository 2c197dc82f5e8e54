// Seeded copybooks, each with rows of values and the MOVE statements that store them.
import type { Random } from "../../../support/random.ts";

interface Elementary {
  clauses: string;
  /** A COBOL literal, and the value that reading should give. */
  value(): [literal: string, expected: string | number];
}

interface Item {
  name: string;
  clauses: string;
  occurs?: number;
  counter?: string;
  elementary?: Elementary;
  members?: Item[];
}

/** The value of every record's last field. */
export const END = "<END>";

const digits = (random: Random, count: number) => Array.from({ length: count }, () => random.below(10)).join("");

/** `scale` counts the decimals; below 0, the zeroes before the point. */
function amount(random: Random, count: number, scale: number, isSigned: boolean): [string, string] {
  const units = BigInt(digits(random, random.pick([count, count, 1 + random.below(count), 0])) || 0);
  const whole = String(units * 10n ** BigInt(Math.max(-scale, 0))).padStart(scale + 1, "0");
  const text = scale > 0 ? `${whole.slice(0, -scale)}.${whole.slice(-scale)}` : whole;
  const signed = isSigned && units > 0n && random.below(2) === 0 ? `-${text}` : text;
  return [signed, signed];
}

function number(random: Random, usage: string, maySync: boolean, groupSign = ""): Elementary {
  const isSynchronized = maySync && /^(COMP|BINARY|COMP-[45])$/.test(usage) && random.below(4) === 0;
  // GnuCOBOL aligns eight bytes on eight, where IBM does on four.
  const most = isSynchronized ? 9 : 18;
  // It also gives COMP-5 of two digits one byte, where IBM gives two.
  const count = Math.max(1 + random.below(most), usage === "COMP-5" ? 3 : 1);
  const [isSigned, zeroes, decimals] = [random.below(3) > 0, 1 + random.below(3), 1 + random.below(count)];
  const shapes: [string, number][] = [
    [`9(${count})`, 0],
    ["9".repeat(count), 0],
    [`${"9".repeat(count - decimals)}V9(${decimals})`, decimals],
  ];
  // A program that moves a value to a binary or packed field with P may never end, so public files check those.
  if (usage === "DISPLAY")
    shapes.push([`9(${count})P(${zeroes})`, -zeroes], [`VP(${zeroes})9(${count})`, count + zeroes]);
  const [picture, scale] = random.pick(shapes);
  const signs = ["", "", "SIGN LEADING", "SIGN IS TRAILING SEPARATE", "LEADING SEPARATE CHARACTER"];
  const sign = usage !== "DISPLAY" || groupSign ? "" : isSigned ? random.pick(signs) : "";
  const own = usage === "DISPLAY" && random.below(2) === 0 ? "" : random.pick([usage, `USAGE IS ${usage}`]);
  return {
    clauses: `PIC ${isSigned ? "S" : ""}${picture} ${own} ${sign} ${isSynchronized ? "SYNC" : ""}`,
    value: () => amount(random, count, scale, isSigned),
  };
}

/** Each with its digits, its decimals, and whether it has a sign. */
const EDITED: [string, number, number, boolean][] = [
  ["ZZ,ZZ9.99", 7, 2, false],
  ["$$$,$$9.99CR", 7, 2, true],
  ["-(5)9", 5, 0, true],
  ["+++,++9.9", 6, 1, true],
  ["**,***.**", 7, 2, false],
  ["$**,**9.99-", 7, 2, true],
  ["Z(4).ZZ", 6, 2, false],
  ["+9(4)", 4, 0, true],
  ["999B999DB", 6, 0, true],
  ["ZZ9.999+", 6, 3, true],
  ["---.--", 4, 2, true],
  ["-ZZZ9", 4, 0, true],
  ["9(3).99 BLANK WHEN ZERO", 5, 2, false],
  ["9(4) BLANK ZERO", 4, 0, false],
];

function elementary(random: Random, maySync: boolean): Elementary {
  const sort = random.below(10);
  if (sort < 6)
    return number(
      random,
      random.pick(["DISPLAY", "DISPLAY", "COMP-3", "PACKED-DECIMAL", "COMP", "BINARY", "COMP-4", "COMP-5"]),
      maySync,
    );
  if (sort === 6) {
    const [picture, count, scale, isSigned] = random.pick(EDITED);
    return { clauses: `PIC ${picture}`, value: () => amount(random, count, scale, isSigned) };
  }
  if (sort === 7) {
    const value = () => (random.below(4000) - 2000) / 8;
    return { clauses: random.pick(["COMP-1", "COMP-2"]), value: (made = value()) => [String(made), made] };
  }
  const length = 1 + random.below(12);
  const word = () => Array.from({ length: 1 + random.below(length) }, () => random.pick([..."ABCxyz019"])).join("");
  return {
    clauses: `PICTURE X(${length}) ${random.pick(["", "", "JUST RIGHT"])}`,
    value: (made = word()) => [`'${made}'`, made],
  };
}

export class Copybook {
  readonly lines: string[] = [];
  readonly #counters = new Map<string, number>();
  readonly #members: Item[];
  /** After DEPENDING ON, GnuCOBOL 3.1 finds a field by adding up those before it, and forgets SYNC and REDEFINES. */
  readonly #hasCounts: boolean;
  #names = 0;

  constructor(
    readonly name: string,
    private readonly random: Random,
  ) {
    this.#hasCounts = random.below(2) === 0;
    const members = this.#group(0, false);
    const counters = [...this.#counters.keys()].map((name) => ({
      name,
      clauses: random.pick(["PIC 9", "PIC S9(4) COMP", "PIC 999 COMP-3"]),
    }));
    const end = { clauses: "PIC X(5)", value: (): [string, string] => [`'${END}'`, END] };
    this.#members = [...counters, ...members, { name: `${name}-END`, clauses: end.clauses, elementary: end }];
    this.#write({ name, clauses: "", members: this.#members }, 1);
  }

  #group(depth: number, isInArray: boolean): Item[] {
    const length = 2 + this.random.below(depth === 0 ? 6 : 2);
    return Array.from({ length }, (_, place) => this.#item(depth, isInArray, place > 0)).flat();
  }

  #item(depth: number, isInArray: boolean, mayBeFiller: boolean): Item[] {
    const { random } = this;
    const name = `${this.name}-F${++this.#names}`;
    if (mayBeFiller && random.below(8) === 0)
      return [{ name: random.pick(["FILLER", ""]), clauses: `PIC X(${1 + random.below(5)})` }];
    const occurs = random.below(5) === 0 ? 2 + random.below(2) : undefined;
    const counter = occurs && this.#hasCounts && !isInArray && random.below(2) === 0 ? `${name}-N` : undefined;
    if (counter) this.#counters.set(counter, occurs!);
    if (depth < 2 && random.below(4) === 0) {
      const sort = random.below(4);
      if (sort > 1)
        return [{ name, clauses: "", occurs, counter, members: this.#group(depth + 1, isInArray || !!occurs) }];
      const clauses = sort === 0 ? "COMP-3" : "SIGN LEADING SEPARATE";
      const members = [1, 2].map((place) => {
        const own = number(random, sort === 0 ? "COMP-3" : "DISPLAY", false, clauses);
        return { name: `${name}-${place}`, clauses: own.clauses.replace(/(USAGE IS )?COMP-3/, ""), elementary: own };
      });
      return [{ name, clauses, occurs, counter, members }];
    }
    // GnuCOBOL puts the slack bytes of an element before its last field, and IBM after it.
    const own = elementary(random, !this.#hasCounts && !isInArray);
    const item = { name, clauses: own.clauses, occurs, counter, elementary: own };
    const isRedefined = !occurs && !this.#hasCounts && !own.clauses.includes("SYNC") && random.below(8) === 0;
    return isRedefined ? [item, { name: "FILLER", clauses: `REDEFINES ${name} PIC X` }] : [item];
  }

  #write({ name, clauses, occurs, counter, members = [] }: Item, level: number) {
    const array = !occurs ? "" : counter ? `OCCURS 0 TO ${occurs} DEPENDING ON ${counter}` : `OCCURS ${occurs} TIMES`;
    this.lines.push(`${String(level).padStart(2, "0")} ${name} ${clauses} ${array}`.trimEnd() + ".");
    for (const member of members) this.#write(member, level + 4);
  }

  row() {
    const counts = new Map([...this.#counters].map(([name, most]) => [name, this.random.below(most + 1)]));
    const moves = [...counts].map(([name, count]) => `MOVE ${count} TO ${name}`);
    const valueOf = (item: Item, subscripts: number[]): unknown => {
      if (item.members) return rowOf(item.members, subscripts);
      if (!item.elementary) return counts.get(item.name);
      const [literal, expected] = item.elementary.value();
      moves.push(`MOVE ${literal} TO ${item.name}${subscripts.length > 0 ? ` (${subscripts.join(" ")})` : ""}`);
      return expected;
    };
    const rowOf = (items: Item[], subscripts: number[]) =>
      Object.fromEntries(
        items
          .filter(({ name }) => name.startsWith(this.name))
          .map((item) => {
            const length = counts.get(item.counter!) ?? item.occurs;
            if (length === undefined) return [item.name, valueOf(item, subscripts)];
            return [item.name, Array.from({ length }, (_, index) => valueOf(item, [...subscripts, index + 1]))];
          }),
      );
    return { expected: rowOf(this.#members, []), moves };
  }
}
