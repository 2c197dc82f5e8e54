// Seeded declarations of every kind of field. Many are unsound on purpose.
import type { Random } from "./random.ts";

type Member = { name: string; type: string; [key: string]: unknown };

const NAMES = ["a", "b", "count", "version", "CUST-NO", "class", "a b", 'say "*/"', "naïve", "note", "x.y", "values"];

export function randomDeclaration(random: Random) {
  const { below, pick } = random;
  const sometimes = (odds = 3) => below(odds) === 0;
  const several = <Item>(most: number, make: (at: number) => Item) =>
    Array.from({ length: 1 + below(most) }, (_, at) => make(at));
  const isOfWords = sometimes(6);
  const hasPlainNames = !sometimes();

  function count(earlier: Member[]) {
    const counters = earlier.filter(({ type }) => type === "uint" || sometimes(6));
    if (counters.length > 0 && sometimes(2)) return { from: pick(counters).name, plus: pick([0, 0, -1, 1]) };
    return pick([1, 2, 3, 4, 6, { option: "width" }, { leaving: below(3) }]);
  }

  function conditions(earlier: Member[]) {
    const tested = earlier.filter(({ type }) => ["uint", "flag", "text"].includes(type));
    return Array.from({ length: below(3) }, () => {
      if (tested.length === 0 || sometimes(4)) return { option: "kind", is: [pick(["one", "two", null])] };
      const { name, type } = pick(tested);
      return { field: name, [pick(["is", "isNot"])]: type === "uint" ? [0, 2] : type === "flag" ? [true] : ["", "1"] };
    });
  }

  const leaves = [
    () => ({ type: "uint", bits: 8 }),
    () => ({ type: "uint", bits: pick([8, 16, 24, 32, 40]), littleEndian: sometimes(), default: below(3) }),
    () => ({ type: "uint", bits: 8, names: { 0: "none", 1: "One", 2: "one" } }),
    () => ({ type: "int", bits: pick([8, 16, 24, 32, 48]) }),
    () => ({ type: "text", length: 1, names: { "1": "first", "": "blank" } }),
    () => ({ type: "text", length: 2, as: { name: "digits" } }),
    () => ({ type: "text", length: pick([5, 6]), as: { name: "date", form: pick(["YYDDD", "YYMMDD", "cYYDDD"]) } }),
    () => ({
      type: "text",
      length: 4,
      as: { name: pick(["system-ten-address", "system-ten-signed", "null-if-zero"]) },
    }),
    () => ({ type: "text", length: 2, charset: { name: "own", characters: pick(["ab c", "ab c", "abab"]) } }),
  ];

  /** Bit fields that make up some bytes or a word, unless they are meant not to. */
  function bitFields() {
    const fields = [];
    for (let left = (isOfWords ? 36 : 8 * (1 + below(6))) + Number(sometimes(12)); left > 0;) {
      const bits = 1 + below(Math.min(left, pick([1, 7, 36])));
      const kind = bits === 1 ? { type: "flag" } : { type: pick(["uint", "uint", "int"]), bits };
      fields.push({ name: `bits${fields.length}`, ...kind, ...(bits > 1 && sometimes() && { names: { 1: "set" } }) });
      left -= bits;
    }
    return { type: "group", fields };
  }

  function compound(earlier: Member[], depth: number): object {
    const [inner, item] = [() => members(depth + 1), () => field(earlier, depth + 1)];
    const cases = (variants: string[]) =>
      several(3, () => ({ when: conditions(earlier), variant: pick([...variants, null]) }));
    const fixedVariants = [
      { name: "p", fields: [{ name: "version", type: "uint", bits: 16 }] },
      { name: "q", fields: [{ name: "letters", type: "text", length: 2 }] },
    ];
    return pick<() => object>([
      () => ({ type: "group", fields: inner() }),
      () => ({ type: "area", size: pick([6, 12, { leaving: 1 }]), fill: pick([0, 0x20]), fields: inner() }),
      () => ({ type: "array", count: count(earlier), item: item() }),
      () => ({ type: "array", count: 2, item: pick([bitFields, ...leaves])() }),
      () => ({ type: "list", prefix: pick([leaves[0], leaves[0], leaves[3], leaves[5]])(), item: item() }),
      () => ({ type: "repeat", item: item() }),
      () => ({ type: "repeat", item: leaves[0](), until: [{ field: [], is: [0] }] }),
      () => ({ type: "optional", when: conditions(earlier), part: pick(leaves)() }),
      () => ({ type: "tagged", size: 2, cases: cases(["p", "q"]), variants: fixedVariants }),
      () => ({
        type: "tagged",
        cases: cases(["p", "q"]),
        variants: ["p", "q"].map((name) => ({ name, fields: inner() })),
      }),
      () => ({
        ...{ type: "frontCoded", key: "key", keyLength: pick([1, 2, { option: "width" }]) },
        fields: [
          { name: "stored", ...leaves[0]() },
          { name: "key", type: "content", length: { from: "stored" } },
        ],
      }),
    ])();
  }

  function field(earlier: Member[], depth: number): object {
    if (depth < 3 && sometimes()) return compound(earlier, depth);
    if (isOfWords && !sometimes(8))
      return pick<() => object>([
        bitFields,
        () => ({ type: "uint", bits: 36, as: { name: pick(["octal", "word-views"]) } }),
        () => ({ type: "text", length: pick([12, { leaving: 0 }]), charset: pick(["bcd", "ascii9"]) }),
      ])();
    if (sometimes(4)) return { type: pick(["text", "bytes", "content"]), length: count(earlier) };
    return sometimes(20) ? { type: "flag" } : pick([bitFields, bitFields, leaves[0], leaves[0], ...leaves])();
  }

  function members(depth: number) {
    const made: Member[] = [];
    several(depth === 0 ? 6 : 3, (at) => {
      const name = hasPlainNames
        ? `f${at}`
        : pick(NAMES.filter((free) => !made.some((member) => member.name === free)));
      made.push({ name, ...field(made, depth) } as Member);
    });
    return made;
  }

  return {
    version: 1,
    name: "test.generated",
    ...(isOfWords
      ? { words: pick(["varies", "varies", 1, 2, 3]) }
      : sometimes(8) && { size: { option: "width", plus: 8 } }),
    charset: pick(["iso646", "ebcdic-037"]),
    options: { width: { minimum: 1, maximum: 4 }, kind: { choices: ["one", "two"] } },
    fields: members(0),
  };
}
