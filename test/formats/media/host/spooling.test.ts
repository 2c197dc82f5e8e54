// An import through temporary files, beside the same import in memory.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { iso646 } from "../../../../codecs/charsets.ts";
import { HostError } from "../../../../codecs/index.ts";
import { JsonDocument } from "../../../../formats/dump/json-document.ts";
import { imageOfDump } from "../../../../formats/dump/read.ts";
import { editImageFiles } from "../../../../formats/host.ts";
import {
  createVolume,
  Draft,
  imageBytes,
  importFile,
  importRecords,
  openImage,
  openVolumes,
  validate,
  type RecordsImport,
} from "../../../../formats/index.ts";
import { TAPE_MARK } from "../../../../formats/media/medium.ts";
import type { Operations } from "../../../../formats/media/host/operations.ts";
import { readStream } from "../../../../formats/media/host/read.ts";
import { HELD_IMAGE, ScratchFiles } from "../../../../formats/media/host/scratch.ts";
import { memorySource, type ByteSource } from "../../../../formats/media/source.ts";
import { readRecords } from "../../../../formats/records/input/read-records.ts";
import { structureNamed } from "../../../../formats/registry.ts";
import { platter } from "../../../support/cli.ts";
import { scratch, sha256 } from "../../../support/files.ts";
import { buryLocks, edit, failing, stored, unsynced } from "./support.ts";

const OLD = Array.from({ length: 30 }, (_, at) => `OLD ${at}`.padEnd(12, "."));

function tapeOf(system: string, container: string, recordLength?: number) {
  const { image } = createVolume({ system, device: "tape", name: "VOL1" });
  const draft = new Draft(openImage(imageBytes(image, container), "tape", { container }));
  for (const name of ["FIRST", "LAST"])
    importFile(
      draft,
      {
        name,
        records: OLD.map((line) => (recordLength ? line : Buffer.from(line))),
        recordLength,
        ...(system !== "gcos8" && !recordLength && { organisation: "VB" }),
      },
      { undated: "yes" },
    );
  return draft.toBytes();
}

/** What is said, or thrown. */
async function imported(path: string, request: RecordsImport, spoolAbove?: number, operations: Operations = unsynced) {
  try {
    using images = editImageFiles([path], { spoolAbove, operations });
    const report = await importRecords(images.drafts, request, { undated: "yes" });
    images.flush();
    return report;
  } catch (error) {
    return error as Error;
  }
}

function counting() {
  const made: string[] = [];
  const create: Operations["create"] = (path, mode) => (made.push(path), unsynced.create(path, mode));
  return { operations: { ...unsynced, create }, spools: () => made.filter((path) => path.endsWith("-spool")).length };
}

const INPUTS = {
  text: (lines: string[]) => lines.map((line) => `${line}\n`).join(""),
  csv: (lines: string[]) => `number,text\n${lines.map((line, at) => `${lines.length - at},"${line}"\n`).join("")}`,
  jsonl: (lines: string[]) => lines.map((text, at) => `${JSON.stringify({ number: 2 * at + 1, text })}\n`).join(""),
  raw: (lines: string[]) => Buffer.from(lines.map((line) => line.padEnd(12)).join("")),
  rdw: (lines: string[]) =>
    Buffer.concat(lines.flatMap((line) => [Buffer.of(0, line.length + 4, 0, 0), Buffer.from(line)])),
};

it.each(["labelled-tape", "gcos8"])("gives the same tape and the same words as in memory: %s", async (system) => {
  const at = scratch();
  const { operations, spools } = counting();
  const change = fc.constantFrom<Partial<RecordsImport>>(
    { name: "NEW" },
    { name: "NEW", recordLength: 12 },
    { name: "NEW", keepNumbers: true },
    ...["FIRST", "LAST"].flatMap((name) => [
      { name, append: true },
      { name, replace: true },
      { name, update: true, append: true },
    ]),
  );
  const lines = fc
    .tuple(
      fc.array(fc.stringMatching(/^[A-Z0-9][A-Z0-9 ]{0,11}$/), { minLength: 1, maxLength: 60, size: "max" }),
      fc.constantFrom([], [], [], ["A LINE THAT IS TOO LONG"], ["€"]),
    )
    .map((parts) => parts.flat());
  const form = fc.record({
    container: fc.constantFrom("simh", "aws", "het", "tpc"),
    recordLength: fc.constantFrom(12, undefined),
    format: fc.constantFrom(...(Object.keys(INPUTS) as (keyof typeof INPUTS)[])),
    held: fc.constantFrom(0, 50, 500),
  });
  const outcomes = { done: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(form, change, lines, async ({ container, recordLength, format, held }, how, given) => {
      const [path, tape] = [
        at(`tape.${container === "simh" ? "tap" : container}`),
        tapeOf(system, container, recordLength),
      ];
      const request = { name: "", ...how, from: INPUTS[format](given), format };
      writeFileSync(path, tape);
      const [expected, bytes] = [await imported(path, request), stored([path])];
      writeFileSync(path, tape);
      expect([await imported(path, request, held, operations), stored([path])]).toEqual([expected, bytes]);
      if (expected instanceof Error) expect(bytes).toBe(sha256(tape));
      expect(validate(openImage(readFileSync(path), path)).filter(({ severity }) => severity === "error")).toEqual([]);
      outcomes[expected instanceof Error ? "refused" : "done"]++;
    }),
    { numRuns: 60 },
  );
  expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(3);
  expect(spools()).toBeGreaterThan(outcomes.done);
  expect(readdirSync(at()).filter((name) => name.includes("platter"))).toEqual([]);
});

describe("a spooled import", () => {
  const lines = Array.from({ length: 8000 }, (_, at) => `LINE ${at}`);
  const request = { name: "NEW", from: INPUTS.text(lines), format: "text", recordLength: 80 } as const;

  function setUp() {
    const at = scratch();
    const tape = tapeOf("labelled-tape", "aws", 12);
    writeFileSync(at("tape.aws"), tape);
    return { folder: at(), path: at("tape.aws"), tape };
  }

  it("pads each line in its place", async () => {
    const { path } = setUp();
    await imported(path, request, 1000);
    const volumes = openVolumes(openImage(readFileSync(path)));
    const records = [...volumes.records("NEW")].map(({ bytes }) => volumes.charsetOf().decode(bytes));
    expect(records).toEqual(lines.map((line) => line.padEnd(80)));
  });

  it("leaves the tape alone, and nothing beside it, when the last row is bad", async () => {
    const { folder, path, tape } = setUp();
    const { operations, spools } = counting();
    const error = await imported(path, { ...request, from: `${request.from}A€` }, 1000, operations);
    expect(String(error)).toContain('the input, line 8001, column 2: "€" is not in');
    expect([spools(), stored([path]), readdirSync(folder)]).toEqual([1, sha256(tape), ["tape.aws"]]);
  });

  it.each(["crash", "full"] as const)("is old or new when the Nth operation fails, for every N: %s", async (kind) => {
    const { folder, path, tape } = setUp();
    const counted = failing(Infinity, kind);
    await imported(path, request, 1000, counted.operations);
    const [old, changed, outcomes] = [sha256(tape), stored([path]), new Set<string>()];
    // The lock, the records, the new tape, and its replacement.
    expect(counted.calls.filter((call) => call === "create")).toHaveLength(4);
    for (let nth = 1; nth <= counted.calls.length; nth++) {
      writeFileSync(path, tape);
      const outcome = await imported(path, request, 1000, failing(nth, kind).operations);
      const expected = outcome instanceof Error ? old : changed;
      if (outcome instanceof Error) {
        expect([outcome instanceof HostError, outcome.message]).toEqual([true, expect.stringMatching(/disk is full/)]);
        if (kind === "full") expect(readdirSync(folder)).toEqual(["tape.aws"]);
      }
      expect(stored([path]), `operation ${nth}`).toBe(expected);
      buryLocks([path]);
      edit([path], () => undefined);
      expect([stored([path]), readdirSync(folder)]).toEqual([expected, ["tape.aws"]]);
      outcomes.add(expected);
    }
    expect(outcomes.size).toBe(2);
  });
});

/** Lines without end, for all that a reader can tell. It notes how much has been read. */
function endless(line: string, size: number, head = "") {
  const piece = Buffer.from(line.repeat(Math.ceil(2 ** 21 / line.length)));
  const source = {
    size,
    reached: 0,
    read(offset: number, length: number) {
      source.reached = Math.max(source.reached, offset + length);
      const bytes = piece.subarray(offset % line.length, (offset % line.length) + length);
      return offset === 0 ? Buffer.concat([Buffer.from(head), bytes.subarray(head.length)]) : bytes;
    },
  } satisfies ByteSource & { reached: number };
  return source;
}

describe("what cannot fit", () => {
  const diskette = () =>
    new Draft(openImage(imageBytes(createVolume({ system: "toss", device: "PTS6791", name: "A" }).image), "a.img"));
  const line = `${"X".repeat(999)}\n`;

  it.each(["raw", "text"] as const)("is refused before much of it is read: %s", async (format) => {
    const from = endless(line, 1e9);
    const request = { name: "A", from, format, encoding: "utf-8" };
    await expect(importRecords(diskette(), request)).rejects.toThrow(
      /^there is no room on a.img: it has \d+ bytes in all, and there are more than 32000000 bytes/,
    );
    expect(from.reached).toBeLessThan(40e6);
  });

  it.each([line, `"X"${line}`])("stops both readers of CSV: %#", async (row) => {
    const from = endless(row, 1e9, "text\n");
    const holding = { mostBytes: 1e5, mostRecords: 1e5, noRoom: "no room" };
    const options = { charset: iso646, layout: undefined, recordLength: undefined, encoding: "utf-8", holding };
    await expect(readRecords(from, "a.csv", "csv", { ...options, warn: () => undefined })).rejects.toThrow("no room");
    expect(from.reached).toBeLessThan(5e6);
  });

  it("is refused by its number of records too", async () => {
    const request = { name: "A", from: endless("\n", 1e9), format: "text", encoding: "utf-8" } as const;
    await expect(importRecords(diskette(), request)).rejects.toThrow(/, and there are more than \d+ records$/);
  });

  it("is refused for a tape too", async () => {
    const draft = new Draft(openImage(tapeOf("labelled-tape", "aws", 12), "a.aws"));
    const request = { name: "A", from: endless(line, 3e9), format: "raw", recordLength: 1000 } as const;
    await expect(importRecords(draft, request)).rejects.toThrow("a tape image has at most 2 GB");
  });

  it("is refused if the new tape could not be read back", () => {
    const draft = new Draft(openImage(tapeOf("labelled-tape", "simh", 12), "a.tap"));
    const items = Array.from({ length: 201_000 }, (_, at) => (at % 4000 === 0 ? Uint8Array.of(1, 2) : TAPE_MARK));
    expect(() => draft.rewriteTape(items)).toThrow("a.tap could not be read back whole: the tape has more than 200000");
  });
});

it.each(["samples/bank.json", "a tape"])("encodes a dump through a temporary file: %s", async (name) => {
  const at = scratch();
  const [image, tape] = [at("image"), tapeOf("labelled-tape", "aws", 12)];
  if (name === "a tape") writeFileSync(image, tape);
  else await platter("encode", name, "-o", image);
  const { value } = new JsonDocument(memorySource((await platter("decode", image)).bytes), "dump");
  const { operations, spools } = counting();
  const files = new ScratchFiles(100, at("image-spool"), "no", operations);
  const bytes = Buffer.concat([...imageOfDump(value as Record<string, unknown>, structureNamed, undefined, files)]);
  files.close();
  expect([sha256(bytes), spools()]).toEqual([stored([image]), 1]);
});

it("keeps a long stream, and refuses one past its limit", () => {
  const pieces = HELD_IMAGE / 2 ** 16 + 2;
  const stream =
    (left = pieces) =>
    (buffer: Uint8Array) =>
      left-- > 0 ? buffer.fill(left % 251).length : 0;
  using source = readStream(stream(), Infinity, "");
  expect([source.size, ...source.read(0, 1), ...source.read(source.size - 2 ** 16 - 1, 2)]).toEqual([
    pieces * 2 ** 16,
    (pieces - 1) % 251,
    1,
    0,
  ]);
  expect(() => readStream(stream(), 2 ** 17, "too long")).toThrow("too long");
});
