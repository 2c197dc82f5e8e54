// Words and literals, gathered into sentences.
import type { Position } from "../../../codecs/json-syntax.ts";
import { refuseAt } from "./fault.ts";
import { LAST_COLUMN, type CodeLine } from "./source.ts";

export interface Token extends Position {
  /** As written; of a literal, what stands between its quotation marks. */
  readonly text: string;
  /** In capitals. Empty for a literal. */
  readonly word: string;
  /** Of a literal: what stands before it, such as the X of `X'00'`. */
  readonly prefix?: string;
  /** Of a literal that the next line must continue. */
  readonly isOpen?: boolean;
}

/** All up to a full stop. It is never empty. */
export type Sentence = readonly Token[];

const PREFIX = /^([BGHNUXZ\\]|[NU]X)$/i;

/** A token as messages quote it. */
export function quoted({ text }: Token): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}

/** The literal whose quotation mark is at `start`, and where it ends. */
function literalAt(text: string, start: number): { value: string; end: number; isOpen: boolean } {
  const mark = text[start];
  let end = text.indexOf(mark, start + 1);
  while (end >= 0 && text[end + 1] === mark) end = text.indexOf(mark, end + 2);
  const inside = end >= 0 ? text.slice(start + 1, end) : text.padEnd(LAST_COLUMN).slice(start + 1, LAST_COLUMN);
  return { value: inside.replaceAll(mark + mark, mark), end: end >= 0 ? end + 1 : text.length, isOpen: end < 0 };
}

function* tokensIn({ line, text }: CodeLine): Generator<Token> {
  const pattern = /['"]|[^\s'"]+/g;
  let prefix = "";
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
    const column = match.index + 1;
    if (match[0] === "'" || match[0] === '"') {
      const { value, end, isOpen } = literalAt(text, match.index);
      yield { line, column: column - prefix.length, text: value, word: "", prefix, isOpen };
      [pattern.lastIndex, prefix] = [end, ""];
    } else if (PREFIX.test(match[0]) && /['"]/.test(text.charAt(pattern.lastIndex))) {
      prefix = match[0].toUpperCase();
    } else {
      const [code, comment] = match[0].split("*>");
      const word = code.replace(/[.,;]$/, "");
      if (word !== "") yield { line, column, text: word, word: word.toUpperCase() };
      if (code.endsWith(".")) yield { line, column: column + word.length, text: ".", word: "." };
      if (comment !== undefined) return;
    }
  }
}

function refuseIfOpen(token: Token | undefined): void {
  if (token?.isOpen === true) refuseAt(token, "this literal is never closed, and the next line does not continue it");
}

function tokensOf(lines: readonly CodeLine[]): Token[] {
  const tokens: Token[] = [];
  for (const line of lines) {
    let isJoined = line.isContinuation;
    for (const token of tokensIn(line)) {
      const last = tokens.at(-1);
      const areAlike = (last?.word === "") === (token.word === "") && last?.word !== "." && token.word !== ".";
      if (isJoined && last !== undefined && areAlike) {
        tokens[tokens.length - 1] = {
          ...last,
          text: last.text + token.text,
          word: last.word + token.word,
          isOpen: token.isOpen,
        };
      } else {
        refuseIfOpen(last);
        tokens.push(token);
      }
      isJoined = false;
    }
  }
  refuseIfOpen(tokens.at(-1));
  return tokens;
}

export function sentencesOf(lines: readonly CodeLine[]): Sentence[] {
  const sentences: Token[][] = [[]];
  for (const token of tokensOf(lines)) {
    if (token.word === "." || token.word === "END-EXEC") sentences.push([]);
    else sentences[sentences.length - 1].push(token);
  }
  return sentences.filter((sentence) => sentence.length > 0);
}
