// Files built word by word from what is known of the Waterloo archive and of the labels.
import { ascii9, bcd, concatBytes, packingNamed } from "../../../codecs/index.ts";
import { standardBlocks, textToWords } from "../../../formats/gcos8/index.ts";
import { imageBytes, TAPE_MARK, type TapeItem } from "../../../formats/media/index.ts";

export function pack(words: readonly number[], packing?: string) {
  const { sizeOf, setWord } = packingNamed(packing);
  const bytes = new Uint8Array(sizeOf(words.length));
  words.forEach((word, at) => setWord(bytes, at, word));
  return bytes;
}

export function unpack(bytes: Uint8Array, packing?: string) {
  const { wordsIn, wordAt } = packingNamed(packing);
  return Array.from({ length: wordsIn(bytes.length) }, (_, at) => wordAt(bytes, at));
}

export const counting = (length: number) => Array.from({ length }, (_, at) => at);

const HALF = 2 ** 18;
const words9 = (text: string) => textToWords(text, ascii9);
const zeroes = (count: number) => counting(count).fill(0);
const bitsOf = (value: number, count: number) => value.toString(2).padStart(count, "0");
const wordsOfBits = (bits: string) => (bits.match(/.{1,36}/g) ?? []).map((word) => parseInt(word.padEnd(36, "0"), 2));

/** Dated 1983-01-28, 10:20:30 GMT. Each link holds two blocks here, and twelve in real files. */
export function archiveFile(content: number[], isRandom = true) {
  const words = [...content, ...zeroes((320 - (content.length % 320)) % 320)];
  const date = Date.UTC(1983, 0, 28, 10, 20, 30) / 1000 + 2_208_988_800;
  const names = words9("stores".padEnd(16, "\0") + "/stock list".padEnd(16, "\0"));
  const preamble = [HALF + 15, 3 * HALF + 7, date + 99, date, 0, (isRandom ? HALF : 0) + words.length / 320, ...names];
  const links = counting(Math.ceil(words.length / 640)).map((index) => {
    const link = [...preamble, ...words.slice(640 * index, 640 * index + 640)];
    return pack([(index + 1) * HALF + link.length, ...link]);
  });
  return concatBytes(links);
}

export function frozenWords(members: Record<string, string[]>) {
  const lineWords = (line: string) => {
    const codes = [...`${line}\r`].map((character) => bitsOf(character.charCodeAt(0), 7));
    const later = counting(Math.ceil((codes.length - 3) / 5)).map(
      (index) => `0${codes.slice(3 + 5 * index, 8 + 5 * index).join("")}`,
    );
    return [bitsOf(codes.length, 15) + codes.slice(0, 3).join(""), ...later].flatMap(wordsOfBits);
  };
  const bodies = Object.values(members).map((lines) => lines.flatMap(lineWords));
  let reached = 5 + 10 * bodies.length;
  const entries = Object.keys(members).flatMap((name, index) => {
    const place = [(reached += bodies[index].length) - bodies[index].length, bodies[index].length];
    return [
      ...words9(`${name.padEnd(8)}11/0${index + 1}/78`),
      3661 * 64_000,
      ...words9("asc "),
      0,
      ...place,
      2 ** 36 - 1,
    ];
  });
  return [reached, bodies.length, ...words9("11/08/78"), 0, ...entries, ...bodies.flat()];
}

/** The tree is all left arm: the first character has as many zeroes as there are others. */
export function huffmanWords(text: string) {
  const alphabet = [...new Set(text)];
  const tree = [
    alphabet.length - 1,
    ...alphabet.flatMap((character, index) => [...(index > 0 ? [0] : []), character.charCodeAt(0)]),
  ];
  const codeOf = (index: number) => "0".repeat(alphabet.length - 1 - index) + (index > 0 ? "1" : "");
  const bits =
    tree.map((byte) => bitsOf(byte, 9)).join("") +
    [...text].map((character) => codeOf(alphabet.indexOf(character))).join("");
  return [...words9("huff"), (2 ** 17 + text.length) * HALF, ...wordsOfBits(bits)];
}

/** "A", five spaces, an underlined "B" and a line feed, by a table of 3-bit codes. */
export function tabledHuffmanWords() {
  const symbols = [0o777777, 0o777776, 0x41, 0x20, 0x42 * 512 + 0x5f, 0x0a];
  const table = symbols.flatMap((symbol, code) => [symbol, 3, code]);
  return [
    ...words9("huff"),
    1,
    ...words9("tabl"),
    symbols.length,
    ...table,
    0,
    ...words9("text"),
    ...wordsOfBits("010" + "001" + "00000101" + "011" + "100" + "101" + "000"),
  ];
}

export const headerLabel = (name: string) =>
  pack(textToWords(`GE  600 BTL PHX    12345 12345  0001 79313   030${name}`.padEnd(84), bcd));
export const trailerLabel = (count: number, mark = "EOF") =>
  pack([...textToWords(` ${mark}`, bcd), count, ...zeroes(11), ...textToWords(" 67890", bcd)]);

export const tapeOf = (...files: Uint8Array[][]) =>
  imageBytes({ kind: "tape", items: [...files.flatMap((blocks): TapeItem[] => [...blocks, TAPE_MARK]), TAPE_MARK] });

export const labelledTape = () =>
  tapeOf(
    [headerLabel("PAYROLL")],
    standardBlocks(["one", "two"]),
    [trailerLabel(1)],
    [headerLabel("STOCK")],
    standardBlocks(["three"]),
    [trailerLabel(1)],
  );
