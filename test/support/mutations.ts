import type { Random } from "./random.ts";

const ODD_VALUES = [
  ...[
    null,
    true,
    false,
    0,
    1,
    7,
    -1,
    -5,
    1.5,
    255,
    256,
    70_000,
    2 ** 40,
    [],
    [1],
    [{}],
    {},
    { code: 1 },
    { name: null },
  ],
  ...[
    "",
    " ",
    "0",
    "12",
    "abc",
    "BANANA",
    "ff",
    "0a0b",
    "é",
    "中",
    "1200C",
    "A".repeat(300),
    { text: "A" },
    { hex: "41" },
  ],
  ...[
    "1983-06-01",
    "1983-02-29",
    "1984-02-29",
    "1983-13-01",
    "1899-12-31",
    "2050-01-01",
    { raw: "00" },
    { text: "A", hex: "41" },
  ],
];

/** A JSON value with one part changed, which may or may not still be sound. */
export function mutated(value: unknown, random: Random): unknown {
  if (typeof value === "string" && random.below(3) === 0)
    return random.pick([value.toUpperCase(), value.toLowerCase(), `${value} `]);
  const keys = typeof value === "object" && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || random.below(8) === 0) return random.pick(ODD_VALUES);
  const [parts, key] = [value as Record<string, unknown>, random.pick(keys)];
  if (Array.isArray(value)) return value.map((item, at) => (at === Number(key) ? mutated(item, random) : item));
  const changes = [{ [key]: undefined }, { stray: 1 }, parts[key]];
  const change = random.below(10);
  return change === 2
    ? changes[2]
    : { ...parts, ...(change < 2 ? (changes[change] as object) : { [key]: mutated(parts[key], random) }) };
}
