import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { InputError, layoutFromCopybook, PlatterError, recordLayout } from "../../../../formats/index.ts";
import { seeded } from "../../../support/random.ts";
import { Copybook } from "./generated.ts";

const placesOf = (...given: Parameters<typeof layoutFromCopybook>) =>
  recordLayout(layoutFromCopybook(...given)).leaves.map(({ name, offset, length }) => `${name} ${offset} ${length}`);

const ENTRIES = [
  "01 REC.",
  "    05 NAME PIC X(10) VALUE 'A. B'.",
  "    05 AMOUNT PIC S9(5)V99",
  "        COMP-3.",
  "    05 CODE-1 PIC 99.",
];
const PLACES = ["NAME 0 10", "AMOUNT 10 4", "CODE-1 14 2"];
const cards = (lines: string[], tag = (index: number) => `000${index}00`) =>
  lines.map((line, index) => `${tag(index)}${/^[-*/D]/.test(line) ? "" : " "}${line}`.padEnd(72) + `BOOK00${index}0`);

describe("the forms of a copybook", () => {
  it.each<[string, string | Uint8Array]>([
    ["free", ENTRIES.join("\n")],
    ["on one line", ENTRIES.join(" ").padEnd(160)],
    ["fixed, with numbers and names", cards(ENTRIES).join("\r\n") + "\r\n\x1a"],
    ["with letters for numbers", cards(ENTRIES, (index) => `CHG-${index} `).join("\r")],
    ["with tabs", ENTRIES.map((line) => `\t${line.replace(/ PIC/, "\tPIC")}`).join("\n")],
    ["with comments", cards(["* IT'S 05 A PIC X.", "/", "D 05 B PIC X.", "EJECT", ...ENTRIES]).join("\n")],
    ["with comments after code", `*> first\n${ENTRIES.join(" *> 05 A PIC X.\n")}`],
    [
      "with a clause past column 72",
      ENTRIES.join("\n")
        .replace("V99\n", `V99${" ".repeat(60)}`)
        .replace("COMP-3.", "COMP-3\n VALUE 0."),
    ],
    [
      "with a word and a literal continued",
      cards(["01 REC.", "05 NA", "-  ME PIC X(10) VALUE 'A.", "-  ' B'.", ...ENTRIES.slice(2)]).join("\n"),
    ],
    ["with no 01 level", ENTRIES.slice(1).join("\n")],
    [
      "with separators and noise words",
      "1 REC. 2 NAME; PICTURE IS X (10). 2 AMOUNT, USAGE IS COMPUTATIONAL-3 PIC S99999V99. 2 CODE-1 PIC 9(02)",
    ],
    [
      "with levels 66 and 88",
      `${ENTRIES.join("\n")}\n88 LOW VALUES ARE 1 THRU 5, 7.\n66 BOTH RENAMES NAME THRU AMOUNT OF REC.`,
    ],
    [
      "after a table's declaration",
      `EXEC SQL DECLARE T TABLE (A CHAR(10), B DECIMAL(7, 2)) END-EXEC.\n${ENTRIES.join("\n")}`,
    ],
    ["as EBCDIC cards", ebcdic037.encode(cards(ENTRIES).join(""))],
    ["as EBCDIC lines", ebcdic037.encode(ENTRIES.join("\u0085"))],
    ["as ASCII cards", Buffer.from(cards(ENTRIES).join(""))],
    ["as UTF-16", Buffer.from(`\ufeff${ENTRIES.join("\r\n")}`, "utf16le")],
  ])("%s", (_, source) => expect(placesOf(source)).toEqual(PLACES));

  it("in lower case", () =>
    expect(placesOf(ENTRIES.join("\n").toLowerCase())).toEqual(PLACES.map((place) => place.toLowerCase())));

  const PROGRAM = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. P.",
    "AUTHOR. O'HARA.",
    "SPECIAL-NAMES. DECIMAL-POINT IS COMMA.",
    "DATA DIVISION. FILE SECTION.",
    "FD INFILE LABEL RECORDS ARE STANDARD.",
    ...ENTRIES,
    "FD PRINTER. 01 PRINTED. 05 TOTAL PIC ZZ9,99.",
    "WORKING-STORAGE SECTION. 77 N PIC 9. 01 WORK. COPY OTHER.",
    "PROCEDURE DIVISION.",
    "    DISPLAY 'IT''S 05'.",
  ];

  it("in a whole program, whose first file is taken unless another is named", () => {
    const [source, warnings] = [cards(PROGRAM, () => "000000").join("\n"), new Array<string>()];
    expect(placesOf(source, { onWarning: (message) => warnings.push(message) })).toEqual(PLACES);
    expect(warnings).toEqual([expect.stringMatching(/line 5.*first file, INFILE; --record chooses PRINTER/)]);
    expect(recordLayout(layoutFromCopybook(source, { record: "printer" })).decode(Buffer.from(" 12,50"))).toEqual({
      TOTAL: "12.50",
    });
    expect(() => layoutFromCopybook(source, { record: "WORK" })).toThrow(/line 12.*another file/);
    expect(() => layoutFromCopybook(source, { record: "PRINTE" })).toThrow(/PRINTE[RD]/);
  });
});

describe("what is refused", () => {
  it.each([
    ["05 B PIC 9 COMP-7.", 12, '"COMP-7" is not understood'],
    ["05 BINARY-LONG.", 4, "not understood"],
    ["05 B PIC X(3) 05 C PIC X.", 15, "lack its full stop"],
    ["05 B PIC X(3Q).", 10, "is not understood"],
    ["05 B PIC X(0).", 10, "0 times"],
    ["05 B PIC 9V9V9.", 10, "one V"],
    ["05 B PIC X COMP-3.", 10, "needs a picture of only 9"],
    ["05 B PIC 9(39).", 10, "at most 38 digits"],
    ["05 B COMP-3.", 1, "neither a picture nor fields"],
    ["05 B PIC X PIC XX.", 12, "repeats a clause"],
    ["05 B PIC X VALUE 'OPEN.", 18, "never closed"],
    ["10 B PIC X.", 1, "cannot stand under A"],
    ["50 B PIC X.", 1, "is no level"],
    ["COPY OTHER.", 1, "another file"],
    ["05 B REDEFINES Z PIC X.", 16, "cannot be redefined here"],
    ["05 B PIC X OCCURS 1 TO 3.", 12, "needs DEPENDING ON"],
    ["05 B PIC X OCCURS 3 DEPENDING ON Z.", 34, "no field before this one"],
    ["05 B PIC X OCCURS 3 DEPENDING ON A.", 34, "no whole number"],
    ["66 B RENAMES Z.", 14, "not in this record"],
    ["05 B PIC X OCCURS 999999999999.", 19, "past the limit of 250000"],
    ["05 B PIC X(999999999).", 1, "limit of 1048576 bytes"],
    ["05 B OCCURS 1000. 10 C PIC X OCCURS 1000.", 1, "limit of 250000 fields"],
  ])("%s", (entry, column, reason) => {
    const lines = ["01 REC.", "05 A PIC X.", entry];
    expect(() => layoutFromCopybook(lines.join("\n"), { name: "a.cpy" })).toThrow(
      new RegExp(`^a.cpy, line 3, column ${column}: .*${reason}`),
    );
    expect(() => layoutFromCopybook(cards(lines).join("\n"))).toThrow(
      new RegExp(`line 3, column ${column + 7}: .*${reason}`),
    );
  });

  it("arrays that nest too deep, a source that is too long, and one with no entries", () => {
    const levels = Array.from({ length: 17 }, (_, level) => `${level + 2} A OCCURS 1`);
    expect(() => layoutFromCopybook(`${levels.join(".\n")} PIC X.`)).toThrow(/line 17.*limit of 16/);
    expect(() => layoutFromCopybook(" ".repeat(2_000_001))).toThrow(/limit for a copybook/);
    expect(() => layoutFromCopybook("      * NOTHING\n")).toThrow(InputError);
    expect(() => layoutFromCopybook(5 as never)).toThrow(PlatterError);
  });
});

it("a damaged copybook is refused at a place, or gives a layout that reads any bytes and writes them again", () => {
  const random = seeded(Number(process.env.PLATTER_SEED ?? 7));
  const pieces = [
    ..."'\".()-*\t\n 0189SVPXZ$",
    " REDEFINES ",
    " OCCURS 9 ",
    " 01 ",
    " 88 ",
    " FILLER ",
    " SYNC ",
    " COMP ",
    " VALUE ",
    "\n      -",
  ];
  let accepted = 0;
  for (let round = 0; round < 1500; round++) {
    let source = new Copybook("R", random).lines.join("\n");
    for (let edits = 1 + random.below(2); edits > 0; edits--) {
      const at = random.below(source.length);
      source = source.slice(0, at) + random.pick(["", ...pieces]) + source.slice(at + random.pick([0, 0, 1, 12]));
    }
    let definition;
    try {
      definition = layoutFromCopybook(source);
    } catch (error) {
      expect(error, source).toBeInstanceOf(InputError);
      expect((error as Error).message, source).toMatch(/^copybook, line \d+, column \d+: /);
      continue;
    }
    accepted++;
    const layout = recordLayout(definition, { charset: "ebcdic" });
    const row = layout.decode(random.bytes(layout.recordLength));
    expect(layout.decode(layout.encode(row)), source).toEqual(row);
  }
  expect(accepted).toBeGreaterThan(100);
});
