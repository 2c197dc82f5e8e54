// What business records are about. Each topic gives one field, or a few that belong together.
import type { House, Item } from "./house.ts";
import * as words from "./words.ts";

type Topic = (house: House) => Item[];
type Value<T> = (row: number) => T;

/** A text's room: mostly a round length near `usual`. */
function room(house: House, usual: number) {
  const wanted = usual * house.random.pick([0.7, 1, 1, 1, 1.25, 1.5, 2, 2.5]);
  if (house.chance(0.65)) return Math.max(5, Math.round(wanted / (wanted > 35 ? 10 : 5)) * (wanted > 35 ? 10 : 5));
  return Math.max(2, house.chance(0.6) ? 2 * Math.round(wanted / 2) : Math.round(wanted) + house.between(-1, 1));
}

/** Values as they are, or drawn from a few, or in runs as in a sorted file, or all the same. */
function repeating<T>(house: House, make: Value<T>): Value<T> {
  const known = house.remembered(make);
  const count = house.between(2, 15);
  if (house.chance(0.62)) return known;
  if (house.chance(0.2)) return () => known(0);
  if (house.chance(0.35)) return (row) => known(Math.floor(row / count));
  return house.remembered(() => known(Math.min(house.random.below(count), house.random.below(count + 3))));
}

function optional(house: House, value: Value<string>): Value<string> {
  const missing = house.chance(0.2) ? house.random.pick([0.05, 0.3, 0.6, 0.9]) : 0;
  return (row) => (house.chance(missing) ? "" : value(row));
}

const freeText = (house: House, usual: number, make: () => string) =>
  house.text(room(house, usual), optional(house, repeating(house, make)));

/** Of up to `digits` digits, spread evenly or by order of magnitude. */
function magnitudes(house: House, digits: number): () => number {
  const [most, spread, top] = [Math.min(digits, 15), house.between(0, 4), house.random.pick([1, 1, 0.5, 0.2])];
  return () => {
    const fraction = house.random.below(2 ** 30) / 2 ** 30;
    if (spread === 0) return Number(house.digits(most)) % Math.ceil(top * 10 ** most);
    const rough = Math.floor(top * 10 ** Math.max(0, most - spread * fraction));
    return Math.min(10 ** most - 1, rough + (rough > 1e6 ? house.random.below(1000) : 0));
  };
}

function identifiers(house: House, digits: number): Value<number | bigint> {
  const used = house.chance(0.5) ? digits : house.between(Math.min(2, digits), digits);
  const base = house.chance(0.5) ? 1 : house.between(1, 9) * 10 ** (Math.min(used, 15) - 1);
  const step = house.random.pick([1, 1, 1, 1, 10, 7, 130]);
  if (house.chance(0.4)) return house.remembered((row) => base + row * step + (step % 10 && house.random.below(step)));
  if (used > 4 && house.chance(0.12)) {
    // One field, though its first digits tell a class or a branch.
    const classes = Array.from(
      { length: house.between(2, 12) },
      (_, index) => 1 + (index % 9) + house.digits(used >> 2),
    );
    return repeating(house, () => BigInt((house.favoured(classes) + house.digits(used)).slice(0, used)));
  }
  const prefix = house.chance(0.3) ? house.digits(house.random.below(Math.ceil(used / 2))) : "";
  const first = () => (prefix === "" && base > 1 ? String(house.between(1, 9)) : prefix);
  return repeating(house, () => BigInt((first() + house.digits(used)).slice(0, used)));
}

const whole = (house: House, digits: number, value: Value<number | bigint>) =>
  house.number(digits, value, house.chance(0.15), house.chance(0.4) ? "display" : undefined);

const numericKey: Topic = (house) => {
  const digits = house.random.pick([3, 4, 4, 5, 5, 6, 6, 7, 8, 8, 9, 9, 10, 10, 11, 12, 16]);
  const value = identifiers(house, digits);
  if (house.chance(0.85)) return [whole(house, digits, value)];
  return [house.text(digits + house.between(0, 5), (row) => String(value(row)))];
};

const textKey: Topic = (house) => {
  const digits = house.between(2, 9);
  const [value, prefix] = [
    identifiers(house, digits),
    house.masked(house.random.pick(["A", "AA", "AAA", "AAAA", "AA-"])),
  ];
  const mask = house.random.pick([
    "AA9999",
    "XXXXXXXX",
    "AAA-999",
    "A99999",
    "999AA",
    "AA99XXXX99999999",
    "99-9999",
    "AAAA",
  ]);
  const key = house.chance(0.5)
    ? (row: number) => prefix + String(value(row)).padStart(digits, "0")
    : repeating(house, () => house.masked(mask));
  const { length } = key(0);
  return [house.text(house.chance(0.6) ? length : Math.max(length, room(house, length + 2)), key)];
};

const smallCode: Topic = (house) => {
  const digits = house.random.pick([1, 2, 2, 2, 3, 3, 3, 4, 4, 5]);
  const [step, isDense] = [house.random.pick([1, 1, 1, 10, 5]), house.chance(0.5)];
  const codes = Array.from({ length: house.between(1, 20) }, (_, index) =>
    isDense ? (index + 1) * step : Number(house.digits(digits)),
  );
  return [
    whole(
      house,
      digits,
      repeating(house, () => house.favoured(codes)),
    ),
  ];
};

/** The keys of a table that lists every item of every group, or the lines of orders. */
const nestedCounters: Topic = (house) => {
  const places: [number, number][] = [];
  for (let [row, group, line] = [0, 1, 1], size = house.between(1, 7); row < house.rows; row++, line++) {
    if (line > size) [group, line, size] = [group + 1, 1, house.between(1, 7)];
    places.push([group, line]);
  }
  return [0, 1].map((level) => whole(house, house.random.pick([2, 3, 4, 6]), (row) => places[row][level]));
};

const flags: Topic = (house) =>
  Array.from({ length: house.random.pick([1, 1, 1, 1, 2, 3]) }, () => {
    const set = [...house.random.pick(words.FLAG_SETS).padEnd(2)];
    return house.text(1, house.chance(0.2) ? () => set[0] : () => house.favoured(set));
  });

const wordCode: Topic = (house) => {
  const mask = house.random.pick(["A", "AA", "AAA", "AAAA", "XX", "XXX", "A9", "A99", "AA9"]);
  const invented = Array.from({ length: house.between(1, 12) }, () => house.masked(mask));
  const set = house.chance(0.65) ? house.random.pick(words.CODE_SETS) : invented;
  const longest = Math.max(...set.map(({ length }) => length));
  const length = house.chance(longest > 4 ? 0.3 : 0.75) ? longest : Math.max(longest, room(house, longest + 1));
  return [
    house.text(
      length,
      optional(
        house,
        repeating(house, () => house.favoured(set)),
      ),
    ),
  ];
};

function amounts(house: House, digits: number, isSigned: boolean): Value<number> {
  const size = magnitudes(house, house.chance(0.15) ? digits : house.between(Math.min(3, digits), Math.min(digits, 8)));
  const rounding = house.random.pick([1, 1, 1, 1, 100, 100, 10, 50]);
  const zeros = house.random.pick([0, 0, 0, 0, 0, 0.1, 0.5, 0.9, 1]);
  const minus = isSigned ? house.random.pick([0, 0, 0.05, 0.2, 0.5]) : 0;
  return () => (house.chance(zeros) ? 0 : Math.ceil(size() / rounding) * rounding * (house.chance(minus) ? -1 : 1));
}

const money: Topic = (house) => {
  const [digits, isSigned] = [house.random.pick([5, 6, 7, 7, 8, 9, 9, 10, 11, 11, 12, 13, 15, 17]), house.chance(0.7)];
  const [usage, shared] = [house.random.pick(house.usages), amounts(house, digits, isSigned)];
  const count = house.random.pick([1, 1, 1, 1, 1, 1, 2, 2, 3, 4, house.between(4, 12)]);
  return Array.from({ length: count }, () =>
    house.number(digits, count > 3 ? shared : amounts(house, digits, isSigned), isSigned, usage, 2),
  );
};

const quantity: Topic = (house) => {
  const digits = house.random.pick([2, 3, 3, 4, 4, 5, 5, 6, 7, 9]);
  const [size, minus] = [magnitudes(house, house.between(1, Math.min(digits, 4))), house.random.pick([0, 0, 0.1])];
  return [house.number(digits, () => size() * (house.chance(minus) ? -1 : 1), house.chance(0.4))];
};

/** As in files that are made to test programs: numbers that fill their fields. */
const fullNumbers: Topic = (house) => {
  const [usage, isSigned] = [house.random.pick(house.usages), house.chance(0.5)];
  const source = house.remembered(() => house.between(1, 9) + house.digits(24));
  const [sign, isShared] = [house.remembered(() => (house.chance(0.5) ? "-" : "")), house.chance(0.5)];
  return Array.from({ length: house.between(1, 5) }, (_, index) => {
    const digits = house.between(1, 20);
    const value = (row: number) => BigInt(sign(row) + source(isShared ? row : row + 1000 * index).slice(0, digits));
    return house.number(digits, value, isSigned, usage);
  });
};

const measurement: Topic = (house) => {
  if (!house.usages.includes("binary")) return quantity(house);
  const value = amounts(house, 7, true);
  return [house.float(house.random.pick([4, 8]), (row) => value(row) / 100)];
};

// prettier-ignore
const DATE_FORMS = [
  "CYMD", "CYMD", "CYMD", "CYMD", "YMD", "YMD", "YMD", "DMY", "MDY", "DMCY", "MDCY", "YJ", "CYJ", "CYM", "CY-M-D", "CY-M-D",
  "CY-M-D", "D/M/CY", "M/D/CY", "M/D/Y", "D.M.CY", "D-N-Y", "CY-M-D h:m:s", "CY-M-D-h.m.s.f", "CY-M-D h:m:s.f", "hms", "h:m:s",
];

const dates: Topic = (house) => {
  const form = house.random.pick(DATE_FORMS);
  const usage = house.chance(0.6) ? "display" : house.random.pick(house.usages.filter((usage) => usage !== "edited"));
  return Array.from({ length: house.random.pick([1, 1, 1, 2, 2, 3]) }, () => {
    const first = Date.UTC(house.between(1940, 2022), house.random.below(12), house.between(1, 28));
    const [days, hasFractions] = [house.random.pick([3, 30, 365, 3000, 3000, 15_000]), house.chance(0.5)];
    const value = repeating(house, () => {
      const date = new Date(first + house.random.below(days * 86_400) * 1000);
      const [C, Y, M, D, h, m, s] = date.toISOString().match(/\d\d/g)!;
      const J = String(1 + Math.floor((+date - Date.UTC(date.getUTCFullYear(), 0)) / 864e5)).padStart(3, "0");
      const parts = { C, Y, M, D, h, m, s, J, N: words.MONTHS[+M - 1], f: hasFractions ? house.digits(6) : "000000" };
      return form.replace(/[a-z]/gi, (part) => parts[part as "C"]);
    });
    const [{ length }, given] = [value(0), optional(house, value)];
    if (/\W/.test(form)) return house.text(length, given, "moment");
    const item = house.number(length, (row) => Number(given(row)), false, usage);
    return usage === "display" ? { ...item, kind: "moment" } : item;
  });
};

const person: Topic = (house) => {
  const first = () => house.random.pick(words.FIRST_NAMES);
  const last = () => house.random.pick(words.SURNAMES);
  const full = house.random.pick([
    () => `${first()} ${last()}`,
    () => `${last()}, ${first()}`,
    () => `${last()} ${first()[0]}`,
  ]);
  if (house.chance(0.45)) return [freeText(house, 22, full)];
  const length = room(house, 14);
  const middle = house.chance(0.6) ? [] : [house.text(house.chance(0.5) ? 1 : length, optional(house, first))];
  const names = [house.text(length, first), ...middle, house.text(house.chance(0.6) ? length : room(house, 16), last)];
  return house.chance(0.6) ? names : names.reverse();
};

const company: Topic = (house) => {
  const which = repeating(house, (row) => row);
  const name = house.remembered(() => `${house.random.pick(words.SURNAMES)} ${house.random.pick(words.COMPANY_KINDS)}`);
  const digits = house.between(4, 10);
  const number = house.remembered(() => Number(house.digits(digits)));
  const items = [
    house.text(room(house, 18), (row) => name(which(row))),
    whole(house, digits, (row) => number(which(row))),
  ];
  return house.chance(0.5) ? items.slice(0, house.between(1, 2)) : items.reverse();
};

const address: Topic = (house) => {
  const { pick } = house.random;
  const [lineLength, place] = [room(house, 26), repeating(house, () => house.random.below(words.PLACES.length))];
  const street = () => `${1 + magnitudes(house, 4)()} ${pick(words.SURNAMES)} ${pick(words.STREET_KINDS)}`;
  const flat = () => `${pick(["Apt.", "Suite", "Unit", "PO Box"])} ${house.between(1, 999)}`;
  const mask = pick(["99999", "99999", "9999", "99999-9999", "A9A 9A9", "999999999"]);
  const postcode = house.remembered(() => house.masked(mask));
  const [isTied, country] = [house.chance(0.5), pick(["USA", "US", "United States", "Norway"])];
  const parts: [number, Item][] = [
    [0.8, house.text(lineLength, street)],
    [0.35, house.text(lineLength, optional(house, flat))],
    [0.85, house.text(house.chance(0.3) ? lineLength : room(house, 16), (row) => words.PLACES[place(row)])],
    [0.65, house.text(pick([2, 2, 2, 3]), (row) => (isTied ? words.STATES[place(row) % 22] : pick(words.STATES)))],
    [0.7, house.text(house.chance(0.7) ? mask.length : 10, (row) => postcode(isTied ? place(row) : row))],
    [0.3, house.text(country.length > 3 ? room(house, 15) : country.length, () => country)],
  ];
  if (house.chance(0.3)) parts.push(...parts.splice(4, 1));
  return parts.flatMap(([likelihood, item]) => (house.chance(likelihood) ? [item] : []));
};

const contact: Topic = (house) => {
  const { pick } = house.random;
  const mask = pick(["999-999-9999", "(999) 999-9999", "(999)999-9999", "9999999999", "+99 999 99 99", "999-99-9999"]);
  const mailbox = () =>
    `${pick(words.FIRST_NAMES)}.${pick(words.SURNAMES)}@example.org`.toLowerCase().replace(/ /g, "");
  if (house.chance(0.25)) return [freeText(house, 32, mailbox)];
  const length = house.chance(0.5) ? mask.length : pick([15, 16, 20]);
  return Array.from({ length: pick([1, 1, 2]) }, () =>
    house.text(
      length,
      optional(house, () => house.masked(mask)),
    ),
  );
};

const description: Topic = (house) => {
  const [most, isTitled] = [house.random.pick([2, 3, 4, 5, 6, 8, 12]), house.chance(0.4)];
  const phrase = (count: number) => Array.from({ length: count }, () => house.random.pick(words.WORDS)).join(" ");
  const opening = house.chance(0.25) ? `${phrase(house.between(1, 3))} ` : "";
  const isNumbered = house.chance(0.2);
  const sentence = () => opening + phrase(house.between(1, most)) + (isNumbered ? ` ${house.between(1, 500)}` : "");
  const capitalised = () => sentence().replace(isTitled ? /\b./g : /./, (letter) => letter.toUpperCase());
  return [freeText(house, 6 * most + opening.length, capitalised)];
};

const spare: Topic = (house) => [house.filler(house.random.pick([1, 1, 2, 3, 4, 5, 8, 10, 20, house.between(1, 40)]))];

const opaque: Topic = (house) => {
  const length = house.random.pick([1, 6, 10, 20]);
  if (!house.usages.includes("binary")) return flags(house);
  return [{ kind: "unknown", length, bytes: () => house.random.bytes(length) }];
};

/** A table of a few small fields, whose later entries are often unused. */
const table: Topic = (house) => {
  const parts = Array.from({ length: house.between(1, 3) }, () =>
    house.random.pick([numericKey, textKey, wordCode, quantity, smallCode, money, dates]),
  ).map((topic) => topic(house)[0]);
  const [count, isFull] = [house.between(2, 8), house.chance(0.4)];
  const used = house.remembered(() => (isFull ? count : house.between(1, count)));
  const unused = house.random.pick([0, house.charset.space]);
  const entry = (index: number) =>
    parts.map((part): Item => ({
      ...part,
      bytes: (row) => (index < used(row) ? part.bytes(row + 1000 * index) : new Uint8Array(part.length).fill(unused)),
    }));
  return [whole(house, house.between(2, 4), used), ...Array.from({ length: count }, (_, index) => entry(index)).flat()];
};

const weighted = (weights: [Topic, number][]) =>
  weights.flatMap(([topic, weight]) => new Array<Topic>(weight).fill(topic));

export const OPENINGS = weighted([
  [numericKey, 6],
  [textKey, 2],
  [smallCode, 2],
  [wordCode, 1],
  [flags, 1],
  [dates, 1],
  [nestedCounters, 1],
]);

// prettier-ignore
export const TOPICS = weighted([
  [numericKey, 10], [textKey, 5], [smallCode, 10], [flags, 8], [wordCode, 9], [money, 13], [quantity, 7], [fullNumbers, 1],
  [measurement, 1], [dates, 10], [person, 6], [company, 4], [address, 4], [contact, 3], [description, 6], [spare, 2],
  [opaque, 1], [nestedCounters, 1], [table, 2],
]);
