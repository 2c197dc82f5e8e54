import { rules } from "../rules.ts";
import { cutBlock, unread, type Stretch } from "../tape.ts";
import { lengthIn, LONGEST_SOUGHT, MARK, WORD, type Words } from "./words.ts";

function misframed(at: number, length: number, end: number, wrongAt: number, message: string): Stretch {
  const fault = { rule: rules.badLength, at: wrongAt, message, cause: at };
  return { at, end, blocks: { count: 1, length, data: at + WORD }, fault };
}

function withBadClosingLength(words: Words, at: number): Stretch | undefined {
  const length = lengthIn(words.peek(at));
  const closing = [length + (length % 2), length]
    .map((stored) => at + WORD + stored)
    .find((place) => length > 0 && words.continuesAt(place + WORD));
  if (closing === undefined) return undefined;
  const message = `a block of ${length} bytes closes with the length ${words.peek(closing)}; it is read as ${length}`;
  return misframed(at, length, closing + WORD, closing, message);
}

/** The block that a length at `closing` would end, if it starts at `at` or at one of the zero words from `earliest`. */
function withBadOpeningLength(words: Words, earliest: number, at: number, closing: number): Stretch | undefined {
  const length = lengthIn(words.peek(closing));
  for (let pad = length % 2; pad >= 0; pad--) {
    const start = closing - pad - length - WORD;
    if (start < earliest || start > at || (at - start) % WORD !== 0 || !words.continuesAt(closing + WORD)) continue;
    const message = `a block of ${length} bytes opens with the length ${words.peek(start)}; it is read as ${length}`;
    return misframed(start, length, closing + WORD, start, message);
  }
  return undefined;
}

/** One or two zero words before a sound place are tape marks. More are part of the damage. */
function beforeMarks(words: Words, start: number, end: number): number {
  let at = end;
  while (at - WORD > start && end - at <= 2 * WORD && words.peek(at - WORD) === MARK) at -= WORD;
  return end - at > 2 * WORD ? end : at;
}

function skipped(words: Words, at: number, sound: number): Stretch {
  const end = beforeMarks(words, at, sound);
  const message = `the length ${words.peek(at)} frames no block; ${end - at} bytes are skipped, up to offset ${end}`;
  return unread(rules.brokenFraming, at, end, message);
}

function cutShort(words: Words, at: number): Stretch | undefined {
  const declared = lengthIn(words.peek(at));
  const there = words.size - at - WORD;
  if (there < 0) return unread(rules.cutTape, at, words.size, "the file ends inside a length");
  if (declared === 0 || there >= declared + (declared % 2) + WORD) return undefined;
  if (there < declared) return cutBlock(at, at + WORD, there, declared);
  const message = `the file ends before the closing length of a block of ${declared} bytes`;
  return { ...unread(rules.cutTape, at, words.size, message), blocks: { count: 1, length: declared, data: at + WORD } };
}

/**
 * Makes what it can of a place where no sound record starts. The words from `earliest` to `at` are zero, and the
 * result may start among them, since a length that was wiped looks like a tape mark.
 */
export function recover(words: Words, earliest: number, at: number): Stretch {
  const closedBadly = withBadClosingLength(words, at);
  if (closedBadly !== undefined) return closedBadly;
  for (let place = at; place + WORD <= words.size; place++) {
    const length = lengthIn(words.next(place));
    if (length === 0) continue;
    const openedBadly = place - length > at + WORD + 1 ? undefined : withBadOpeningLength(words, earliest, at, place);
    if (openedBadly !== undefined) return openedBadly;
    const end = length > LONGEST_SOUGHT || place === at ? -1 : words.endOfBlock(place);
    if (end > 0 && words.continuesAt(end)) return skipped(words, at, place);
  }
  return cutShort(words, at) ?? skipped(words, at, words.size);
}
