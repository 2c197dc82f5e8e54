// A program that GnuCOBOL compiles writes records of generated copybooks. We must read its values, and write its bytes.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { layoutFromCopybook, recordLayout, type CopybookOptions } from "../../../../formats/index.ts";
import { hasProgram, scratch } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { Copybook, END } from "./generated.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 21);
const [COPYBOOKS, ROWS, ROOM] = [30, 3, 4000];

const DIALECTS: [string, string[], CopybookOptions][] = [
  ["IBM's sizes, punched signs and shrunk arrays", ["-std=ibm", "-fodoslide", "-fsign=EBCDIC"], { arrays: "shrunk" }],
  ["its own sizes and signs, and full arrays", [], { arrays: "full", binarySizes: "1-2-4-8", zonedSign: "lower-case" }],
];

/** Whether a number comes as a string depends on its size, which is tested elsewhere. */
const asText = (row: unknown) =>
  JSON.parse(JSON.stringify(row, (_, value) => (typeof value === "number" ? String(value) : value)));

/** GnuCOBOL always shrinks an array that other fields follow, so it is not told of the count. */
const withFullArrays = (program: string) => program.replace(/OCCURS 0 TO (\d) DEPENDING ON [\w-]+/g, "OCCURS $1");

describe.skipIf(!hasProgram("cobc"))("against GnuCOBOL", () => {
  it.each(DIALECTS)("with %s", (_, flags, options) => {
    const random = seeded(SEED + flags.length);
    const books = Array.from({ length: COPYBOOKS }, (_, index) => new Copybook(`R${index}`, random));
    const cases = books.flatMap((book) => Array.from({ length: ROWS }, () => ({ book, ...book.row() })));
    const statements = cases.flatMap(({ book, moves }) => [
      "MOVE SPACES TO ROOM",
      `SET ADDRESS OF ${book.name} TO ADDRESS OF ROOM`,
      ...moves,
      "DISPLAY ROOM WITH NO ADVANCING",
    ]);
    const program = [
      "IDENTIFICATION DIVISION. PROGRAM-ID. WRITER. DATA DIVISION. WORKING-STORAGE SECTION.",
      `01 ROOM PIC X(${ROOM}). LINKAGE SECTION.`,
      ...books.flatMap(({ lines }) => lines),
      "PROCEDURE DIVISION.",
      ...statements,
      "STOP RUN.",
    ].join("\n");
    const at = scratch();
    writeFileSync(at("writer.cob"), `${options.arrays === "full" ? withFullArrays(program) : program}\n`);
    execFileSync("cobc", ["-x", "-free", "-w", "-O0", ...flags, "-o", at("writer"), at("writer.cob")], {
      stdio: "pipe",
    });
    const output = execFileSync(at("writer"), { timeout: 60_000 });

    expect(output).toHaveLength(cases.length * ROOM);
    for (const [index, { book, expected }] of cases.entries()) {
      const record = output.subarray(index * ROOM, output.indexOf(END, index * ROOM) + END.length);
      const definition = layoutFromCopybook(program, { ...options, littleEndian: true, record: book.name });
      const [layout, source] = [recordLayout(definition), book.lines.join("\n")];
      expect(asText(layout.decode(record)), source).toEqual(asText(expected));
      expect(Buffer.from(layout.encode(expected as never)).toString("latin1"), source).toBe(record.toString("latin1"));
    }
  });
});
