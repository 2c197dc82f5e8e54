import { checkIndexable, checkString } from "../arguments.ts";
import { checkCharset, type Charset } from "../charset.ts";
import { isWithin } from "../ranges.ts";

export const WORD_BITS = 36;

export function isWord(value: number): boolean {
  return isWithin(value, 0, 2 ** WORD_BITS - 1);
}

export function charactersInWord(charset: Charset): number {
  return WORD_BITS / charset.bits;
}

/** The character codes of words, the first from the top of each. */
export function codesOf(words: readonly number[], charset: Charset): Uint16Array {
  const [each, radix] = [charactersInWord(charset), 2 ** charset.bits];
  const codes = new Uint16Array(words.length * each);
  for (let index = 0; index < words.length; index++) {
    for (let place = each - 1, rest = words[index]; place >= 0; place--, rest = Math.floor(rest / radix)) {
      codes[index * each + place] = rest % radix;
    }
  }
  return codes;
}

/** Every character of the words, padding included. */
export function wordsToText(words: readonly number[], charset: Charset): string {
  checkIndexable("the words of wordsToText", words);
  checkCharset("the charset of wordsToText", charset);
  return charset.decode(codesOf(words, charset));
}

/** Text as whole words, the last filled out with the code `pad`. */
export function textToWords(text: string, charset: Charset, pad: number = charset?.space): number[] {
  checkString("the text of textToWords", text);
  checkCharset("the charset of textToWords", charset);
  const each = charactersInWord(charset);
  return Array.from({ length: Math.ceil(text.length / each) }, (_, index) => {
    let word = 0;
    for (let at = index * each; at < (index + 1) * each; at++) {
      word = word * 2 ** charset.bits + (at < text.length ? charset.codeAt(text, at) : pad);
    }
    return word;
  });
}

export function toOctal(word: number): string {
  return word.toString(8).padStart(12, "0");
}

/** The words of a line that `toOctal` and spaces have made; undefined for any other. */
export function octalWordsIn(line: string): number[] | undefined {
  const words = line.trimEnd().split(" ");
  return words.every((word) => /^[0-7]{12}$/.test(word)) ? words.map((word) => parseInt(word, 8)) : undefined;
}
