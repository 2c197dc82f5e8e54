import * as kit from "../../codecs/index.ts";

const { area, array, bytes, content, date, digits, enumeration, flag, group, int, layout, list, repeat, tagged } = kit;
const { text, u8, u16, u24, u32, uint, uintLittleEndian, withDefault } = kit;

export const why = kit.provisional("made up for the tests");

/** Every fixed field kind in one structure. */
export const fixedKinds = layout(
  "test.fixed",
  {
    title: "Fixed kinds",
    source: why,
    size: 50,
    options: { device: { meaning: "The device", choices: ["disk", "tape"] } },
    sampleOptions: { device: "tape" },
    sample: {
      name: "ABC",
      count: 258,
      flags: { ready: true, level: -3, spare: 5 },
      wide: 2 ** 39 + 7,
      little: 513,
      kind: "card",
      made: "1983-06-01",
      serial: 42,
      pairs: [{ left: 1, right: 4000 }, { left: 4095 }],
      reserved: "0aff",
      detail: { variant: "tape", block: 70000 },
      packed: { names: ["AB", "C"], slack: "09" },
    },
  },
  {
    name: text(6, "Name", why),
    count: withDefault(u16("Count", why), 7),
    flags: group("Flags", why, {
      ready: flag("Ready", why),
      level: int(4, "Level", why),
      spare: uint(3, "Spare", why),
    }),
    wide: uint(40, "Wide", why),
    little: uintLittleEndian(16, "Little-endian", why),
    kind: enumeration(u8("Kind", why), { 1: "disk", 2: "card" }),
    made: date(text(6, "Made", why), kit.yymmdd()),
    serial: digits(4, "Serial", why),
    pairs: array(2, group("Pair", why, { left: uint(12, "Left", why), right: uint(12, "Right", why) })),
    reserved: bytes(2, "Reserved", why),
    detail: tagged(
      "Detail",
      why,
      { size: 4, needs: ["device"], choose: (_earlier, { device }) => device as "disk" | "tape" | undefined },
      { disk: { head: u8("Head", why), track: u24("Track", why) }, tape: { block: u32("Block", why) } },
    ),
    packed: area("Packed", why, { size: 11 }, { names: list(u8("Count", why), text(2, "A name", why)) }),
  },
);

/** The kinds whose size the data decides. */
export const varyingKinds = layout(
  "test.varying",
  {
    title: "Varying kinds",
    source: why,
    charset: kit.ebcdic037,
    sample: { label: "HELLO", numbers: [1, 515], data: "REST", status: 255 },
  },
  {
    length: u8("Length, with two more", why),
    label: text({ from: "length", plus: -2 }, "Label", why),
    numbers: list(u8("Count", why), u16("Number", why)),
    data: content({ leaving: 1 }, "Data", why),
    status: u8("Status", why),
  },
);

export const endedByValue = layout(
  "test.ended",
  { title: "A list that ends with a zero", source: why, sample: { items: [3, 0] } },
  { items: repeat(u8("Item", why), (item) => item === 0) },
);

export const threeWords = layout(
  "test.words",
  {
    title: "Three words",
    source: why,
    words: 3,
    sample: { name: "fass", code: "OBJECT", halves: { upper: 1, lower: 0o1225 } },
  },
  {
    name: text(4, "Name", why, { charset: kit.ascii9 }),
    halves: group("Halves", why, { upper: uint(18, "Upper", why), lower: uint(18, "Lower", why) }),
    code: text(6, "Code", why, { charset: kit.bcd }),
  },
);

export const testLayouts = [fixedKinds, varyingKinds, endedByValue, threeWords] as unknown as kit.Layout[];
