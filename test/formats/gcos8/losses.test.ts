import { expect, it } from "vitest";
import { concatBytes } from "../../../codecs/index.ts";
import { standardBlocks, standardFile } from "../../../formats/gcos8/index.ts";
import { imageBytes, openImage, openVolumes } from "../../../formats/index.ts";
import { TAPE_MARK } from "../../../formats/media/medium.ts";
import { archiveFile, counting, frozenWords, huffmanWords, pack, tapeOf, unpack } from "./builders.ts";

const LINES = counting(100).map((at) => `line number ${at} of the file`);
const [block] = standardBlocks(["one", "two"]);

/** The rules of what `extract` of the first file would warn of. */
function warnings(bytes: Uint8Array) {
  const volumes = openVolumes(openImage(bytes), { system: "gcos8" });
  const { findings } = volumes.account(volumes.files[0]);
  return findings.filter(({ severity }) => severity !== "note").map(({ rule }) => rule.replace("gcos8.", ""));
}

function withWord(bytes: Uint8Array, at: number, change: (word: number) => number) {
  const words = unpack(bytes);
  return pack(words.with(at, change(words[at])));
}

/** In a record control word, the media code is bits 26 to 29, and the count of last characters bits 18 and 19. */
const [MEDIA, LAST_CHARACTERS] = [2 ** 6, 2 ** 16];

it.each<[string, Uint8Array, string[]]>([
  ["a sound file", standardFile(LINES), []],
  ["a sound tape", tapeOf([block], [block]), []],
  [
    "text past a record's last character",
    withWord(standardFile(["one"]), 1, (word) => word - LAST_CHARACTERS),
    ["control-word-disagrees"],
  ],
  [
    "a card that is marked as a header",
    withWord(standardFile([{ bcd: "ONE" }, { bcd: "TWO" }]), 1, (word) => word + 8 * MEDIA),
    ["control-word-disagrees"],
  ],
  // Each of the first ten lines takes seven words and a control word.
  ["records past a block's count", withWord(standardFile(LINES), 0, () => 2 ** 18 + 16), ["block-length"]],
  // The second block of 320 words keeps only its serial number.
  [
    "a block wiped from its count on",
    pack(
      unpack(standardFile([...LINES, ...LINES]))
        .fill(0, 320, 640)
        .with(320, 2 * 2 ** 18),
    ),
    ["block-length"],
  ],
  ["a sound Huffman file", archiveFile(huffmanWords(LINES.join("\n"))), []],
  [
    "a Huffman file that ends in zeroes",
    archiveFile([...huffmanWords(LINES.join("\n")).slice(0, 100), ...new Array(2000).fill(0)]),
    ["zeroed-codes"],
  ],
  ["words after the last block", concatBytes([block, pack([1, 2, 3, 4])]), ["unread-data"]],
  ["an empty tape file", tapeOf([block], [], [block]), ["file-numbers"]],
  [
    "a lost tape mark",
    tapeOf([...standardBlocks(LINES).slice(0, 1), block], [block]),
    ["file-numbers", "block-serial"],
  ],
  ["files zeroed into tape marks", tapeOf([block], ...counting(12).map(() => [])), ["file-numbers"]],
  ["no tape mark at the end", imageBytes({ kind: "tape", items: [block, TAPE_MARK, block] }), ["no-tape-mark"]],
])("GCOS 8, %s", (_, bytes, rules) => {
  expect(warnings(bytes)).toEqual(rules);
});

it("doubts a frozen line whose length takes in the next", () => {
  const words = frozenWords({ text: ["ab", "cd", "ef"] });
  // Each line is one word, with its length in the top 15 bits; five more characters are one more word.
  words[15] += 5 * 2 ** 21;
  expect(warnings(archiveFile(words))).toEqual(["broken-frozen-file"]);
});
