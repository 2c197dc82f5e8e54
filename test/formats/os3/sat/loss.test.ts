import { describe, expect, it } from "vitest";
import { ebcdic, expectSound, faultsOf, textsOf, TRACK, volumesOf } from "../packs.ts";
import { library, long } from "./made.ts";

const LONG = "$Y$SRC/LONG";
/** "RECORD 100" and later lines take 12 bytes, 20 to a block. Block 8 has only such. */
const [BLOCK, LINE, PER_BLOCK] = [8, 12, 20];

function harmed(harm: (bytes: Uint8Array, block: number, made: ReturnType<typeof library>) => unknown) {
  const made = library();
  harm(made.bytes, made.text(BLOCK), made);
  return { bytes: made.bytes, account: () => volumesOf(made.bytes).account(LONG) };
}

describe("damage inside a module", () => {
  it.each([0x00, 0x26, 0x80, 0xa1, 0xa4])("a line of type %i is not the end", (type) => {
    const { bytes, account } = harmed((bytes, block) => (bytes[block + 5 + LINE + 1] = type));
    expect(textsOf(bytes, LONG)).toEqual(long);
    expect(account()).toMatchObject({
      doubtful: 1,
      lost: 0,
      findings: [{ rule: "os3.library-text", severity: "warning" }],
    });
  });

  it("a blank block costs only its own lines, and no other module", () => {
    const { bytes, account } = harmed((bytes, block) => bytes.fill(0, block, block + 256));
    expect(textsOf(bytes, LONG).at(-1)).toBe("RECORD 900");
    expect(account()).toMatchObject({ delivered: 900 - PER_BLOCK, findings: [{ lost: {} }] });
    expect(["$Y$SRC/M3", "$Y$SRC"].map((name) => volumesOf(bytes).account(name).isComplete)).toEqual([true, false]);
  });

  it("a block with the wrong number is still given", () => {
    const { bytes, account } = harmed((bytes, block) => (bytes[block + 2] = 99));
    expect(textsOf(bytes, LONG)).toEqual(long);
    expect(account()).toMatchObject({ doubtful: PER_BLOCK, lost: 0 });
  });

  it.each<[RegExp, Parameters<typeof harmed>[0]]>([
    [/2 lines past its used bytes/, (bytes, block) => (bytes[block + 3] -= 2 * LINE)],
    [/take in the next/, (bytes, block) => (bytes[block + 5] += LINE)],
    [/to which no entry points/, (bytes, block) => bytes.set([2 * LINE - 1, 0xa3, 0xff], block + 5)],
    [/zeroes among/, (bytes, block) => bytes.fill(0, block + 5 + LINE, block + 100)],
  ])("is said: %s", (message, harm) => {
    expect(harmed(harm).account().findings).toMatchObject([{ message: expect.stringMatching(message), count: 1 }]);
  });
});

describe("damage to the directory", () => {
  it.each([0x55, 0x80, 0xa2, 0xa3])("an entry of type %i still gives the source that it points to", (type) => {
    const { bytes } = harmed((bytes, _, made) => (bytes[made.directory(1) + 5 + 8] = type));
    expect(textsOf(bytes, LONG)).toEqual(long);
    expect(faultsOf(bytes)).toMatchObject([{ rule: "os3.library-entry", severity: "warning" }]);
  });

  it("a count that hides an entry is shown by the module's header", () => {
    const { bytes } = harmed((bytes, _, made) => (bytes[made.directory(1) + 3] -= 13));
    expect(faultsOf(bytes)).toMatchObject([{ message: expect.stringContaining("M16 of 2 lines") }]);
  });

  it("a blank first block is a loss, and the next is still read", () => {
    const { bytes } = harmed((bytes, _, made) => bytes.fill(0, made.directory(1), made.directory(1) + 256));
    expect(faultsOf(bytes)[0]).toMatchObject({ rule: "os3.library-directory", lost: {} });
    expect(textsOf(bytes, "$Y$SRC/M19")).toHaveLength(2);
  });

  it("a table that has lost the text is a loss of the library too", () => {
    const { bytes } = harmed((bytes, _, { labels }) => bytes.fill(0, labels[1] + 52, labels[1] + 64));
    expect(volumesOf(bytes).account("$Y$SRC").findings).toMatchObject([{ rule: "os3.library-directory", lost: {} }]);
  });

  it("a spoilt file type hides no module", () => {
    const { bytes } = harmed((bytes, _, made) => (bytes[made.labels[0] + 62] = 3));
    expect(volumesOf(bytes).files).toHaveLength(24);
    expect(faultsOf(bytes)).toMatchObject([{ rule: "os3.library-type" }]);
  });
});

it("a damaged library gives its unused blocks too, and says so", () => {
  const { bytes } = harmed((bytes, block, made) => {
    bytes[block + 5 + 1] = 0x26;
    bytes.set(ebcdic("OLD"), made.text(79));
  });
  expect(textsOf(bytes, "$Y$SRC")).toHaveLength(2 + 79);
  expect(volumesOf(bytes).account("$Y$SRC").findings).toMatchObject([
    { rule: "os3.library-slack", severity: "warning" },
  ]);
});

describe("what normal use may leave", () => {
  it("an earlier block's lines in the unused end of a block", () => {
    const { bytes } = harmed((bytes, block, made) => {
      bytes[block + 3] -= LINE;
      const at = 5 + (PER_BLOCK - 1) * LINE;
      bytes.copyWithin(block + at, made.text(BLOCK - 1) + at, made.text(BLOCK - 1) + 256);
    });
    expectSound(bytes);
  });

  it("old data in unused blocks, which is no record of the library", () => {
    const { bytes } = harmed((bytes, _, made) =>
      [made.text(79), 8 * TRACK].forEach((at) => bytes.set(ebcdic("OLD"), at)),
    );
    expect(textsOf(bytes, "$Y$SRC")).toEqual(textsOf(library().bytes, "$Y$SRC"));
    expectSound(bytes);
  });
});
