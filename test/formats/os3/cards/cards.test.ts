import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/index.ts";
import { encodeImage, identify, openImage, openVolumes, validate } from "../../../../formats/index.ts";
import { ebcdicCode, holes, holesText } from "../../../../codecs/notations/card-code.ts";
import { probeDeck } from "../../../../formats/os3/cards/detect.ts";
import { Deck } from "../../../../formats/os3/index.ts";
import { platter } from "../../../support/cli.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { dumpOf, expectRoundTrip } from "../../../support/round-trip.ts";
import { expectedIn, hasShared, sharedBytes, sharedPath } from "../../../support/shared.ts";
import { opened } from "../engine/support.ts";
import { ebcdic } from "../packs.ts";

const TEXT = "// JOB PAYROLL\n\n0001 ABEL     clerk\n/&\n".repeat(3);
const stored = (form: "h16" | "h80") => Deck.fromText(TEXT).toBytes(form);
const columnOf = (byte: number) => ebcdicCode().punch(Uint8Array.of(byte))[0];

describe("the EBCDIC card code", () => {
  it("uses each of the 256 columns that have at most one hole in rows 1 to 7", () => {
    const middle = holes(1, 2, 3, 4, 5, 6, 7);
    const valid = [...Array(4096).keys()].filter((column) => (column & middle & ((column & middle) - 1)) === 0);
    expect([...Array(256).keys()].map(columnOf).sort((left, right) => left - right)).toEqual(valid);
  });

  // As in SIMH's table, and for E0 hex in the comment beside it.
  it.each([
    [0x00, "12-0-1-8-9"],
    [0x02, "12-2-9"],
    [0x29, "0-1-8-9"],
    [0x41, "12-0-1-9"],
    [0x4b, "12-3-8"],
    [0x61, "0-1"],
    [0x79, "1-8"],
    [0x81, "12-0-1"],
    [0xb0, "12-11-0-1-8"],
    [0xd9, "11-9"],
    [0xe0, "0-2-8"],
    [0xff, "12-11-0-7-8-9"],
  ])("punches %i as %s", (byte, rows) => expect(holesText(columnOf(byte))).toBe(rows));
});

describe("a deck", () => {
  it("is stored as the emulator stores it", () => {
    expect([toHex(Deck.fromText("A9").toBytes("h16"), 0, 4), toHex(Deck.fromText("A9").toBytes("h80"), 0, 3)]).toEqual([
      "00901000",
      "900001",
    ]);
  });

  it("refuses what it cannot hold, and says where", () => {
    expect(() => Deck.fromText(`A\r\n${"X".repeat(81)}`)).toThrow("line 2 has 81 characters");
    expect(() => Deck.fromText("A€")).toThrow("line 1: character 2");
    expect(() => Deck.fromBytes(new Uint8Array(170), "h16")).toThrow("card 2, at offset 160, has 10");
    expect(() => new Deck([new Uint16Array(80).fill(0xfff)]).toText()).toThrow("card 1");
  });

  it.each(["h16", "h80"] as const)("in %s is detected, listed, extracted, checked and edited", async (form) => {
    expect(identify(openImage(stored(form)))).toMatchObject({
      system: "os3-cards",
      volume: { details: { cardForm: form } },
    });
    expect(validate(openImage(stored(form)))).toEqual([]);
    expectRoundTrip(stored(form));
    expect(Deck.fromBytes(encodeImage(dumpOf(stored(form)).replace("ABEL", "CAIN")), form).toText()).toBe(
      TEXT.replace("ABEL", "CAIN"),
    );
    const extract = (format: string) =>
      platter("extract", `samples/os3-job.${form}`, "--file", "DECK", "--format", format);
    expect((await extract("text")).stdout).toMatch(/^\/\/ JOB PAYROLL {66}\n/);
    expect((await extract("raw")).bytes.subarray(0, 80)).toEqual(ebcdic("// JOB PAYROLL".padEnd(80)));
  });

  it.each(["h16", "h80"] as const)("in %s is not taken for a cut tape, however short", (form) => {
    for (const lines of ["A", " 1", "9", "/&", "// JOB PAYROLL", "  X\n  Y", "8 \n\n7"]) {
      const medium = openImage(Deck.fromText(lines).toBytes(form), `deck.${form}`);
      expect([lines, medium.container.name, identify(medium).system]).toEqual([lines, "flat", "os3-cards"]);
    }
  });

  it("reports each kind of damage at its place, and keeps the cards", () => {
    const bytes = stored("h16").slice(0, -10);
    bytes[164] = 0x01;
    bytes[321] = 0x18;
    const medium = openImage(bytes);
    expect(validate(medium, { system: "os3-cards" }).map(({ rule, offset }) => [rule, offset])).toEqual([
      ["os3-cards.stray-bits", 164],
      ["os3-cards.invalid-column", 320],
      ["os3-cards.short-card", 1760],
    ]);
    expect([...openVolumes(medium, { system: "os3-cards", cardMode: "binary" }).records("DECK")]).toHaveLength(12);
    expectRoundTrip(bytes);
  });

  it("says when some cards make its text read as column binary, and not of a deck that is all binary", () => {
    const binary = seeded(1).bytes(240);
    const rulesOf = (bytes: Uint8Array, cardMode?: string) =>
      validate(openImage(bytes, "deck.h80"), { cardMode }).map(({ rule }) => rule);
    const mixed = Uint8Array.of(...stored("h80"), ...binary);
    expect([rulesOf(mixed), rulesOf(mixed, "binary"), rulesOf(binary)]).toEqual([["os3-cards.mixed-deck"], [], []]);
  });

  it("is not seen in other files", () => {
    const prose = readFileSync("docs/systems/os3.md", "latin1").repeat(2).slice(0, 4800);
    const padded = Array.from({ length: 60 }, (_, line) => `LINE ${line * 7}`.padEnd(80)).join("");
    const utf16 = Buffer.from(prose, "utf16le");
    const fills = [0x00, 0x20, 0x40, 0xe5, 0xf0].map((fill) => new Uint8Array(4800).fill(fill));
    const samples = readdirSync("samples").filter((name) => /\.(img|bin|gcos)$/.test(name));
    const others = [
      ...fills,
      seeded(1).bytes(4800),
      Buffer.from(prose),
      ebcdic(prose),
      Buffer.from(padded),
      ebcdic(padded),
      utf16,
      Buffer.from(utf16).swap16(),
    ];
    for (const bytes of [...others, ...samples.map((name) => readFileSync(`samples/${name}`))]) {
      expect(probeDeck(openImage(bytes, "file", { container: "flat" })).confidence).toBe(0);
    }
  });
});

describe.skipIf(!hasShared)("a real Univac 9200 object deck", () => {
  const name = "univac9200-linker.h16";

  it("has the holes that were counted by other means", () => {
    const expected = expectedIn("media")[name];
    const { cards } = Deck.fromBytes(sharedBytes(`media/${name}`), "h16");
    const columns = cards.flatMap((card) => [...card]);
    expect(cards).toHaveLength(expected.cards);
    expect(columns.slice(0, 8)).toEqual(expected.card1First8Columns.map((rows: number[]) => holes(...rows)));
    expect(sha256(Uint8Array.from(columns.flatMap((column) => [column >> 8, column & 255])))).toBe(
      expected.columns12bitBigEndianU16Sha256,
    );
  });

  it.each(["STD", "BINARY"])("is reproduced hole for hole with CDMODE=%s", (mode) => {
    const [bytes, stacker] = [sharedBytes(`media/${name}`), new Deck()];
    const punch = opened({ device: "punch", stacker }, `CDMODE=${mode}`);
    for (const record of opened({ device: "reader", hopper: Deck.fromBytes(bytes, "h16") }, `CDMODE=${mode}`).records())
      punch.output(record);
    expect(stacker.toBytes("h16")).toEqual(bytes);
    expect(identify(openImage(stacker.toBytes("h80"))).volume?.description).toBe("h80 deck of 107 cards");
  });

  it("is the only deck among the outside images", () => {
    expectRoundTrip(sharedBytes(`media/${name}`));
    const paths = ["media", "fixtures"].flatMap((folder) =>
      readdirSync(sharedPath(folder), { withFileTypes: true }).flatMap((entry) =>
        entry.isFile() ? `${folder}/${entry.name}` : [],
      ),
    );
    expect(paths.filter((path) => probeDeck(openImage(sharedBytes(path))).confidence > 0)).toEqual([`media/${name}`]);
  });
});
