import { JsonInput } from "../../codecs/transcription/json-input.ts";
import { decodeText } from "../../codecs/unicode.ts";

const [SPACE, LINE_FEED, RETURN, COMMA, CLOSE_OBJECT] = Array.from(" \n\r,}", (character) => character.charCodeAt(0));

/** Stands for an item that a shortcut has dealt with. */
export const TAKEN: unique symbol = Symbol("taken");

/** Deals with the item that comes next and says so, or declines it. */
export type Shortcut = (json: JsonInput) => boolean;

/** An array that is read in batches. */
export class LongArray implements Iterable<unknown> {
  constructor(readonly items: (shortcut?: Shortcut) => Iterable<unknown>) {}

  [Symbol.iterator](): Iterator<unknown> {
    return this.items()[Symbol.iterator]();
  }
}

function skipBlanks(json: JsonInput): void {
  const { bytes } = json;
  let { at } = json;
  while (bytes[at] === SPACE || bytes[at] === LINE_FEED || bytes[at] === RETURN) at++;
  json.at = at;
}

/** The object that is all of the next line, or undefined. */
function objectOnLine(json: JsonInput): unknown {
  const { bytes, at } = json;
  const lineEnd = bytes.indexOf(LINE_FEED, at);
  json.at = bytes.lastIndexOf(CLOSE_OBJECT, lineEnd < 0 ? bytes.length : lineEnd) + 1;
  try {
    return json.at > at ? JSON.parse(decodeText(bytes.subarray(at, json.at))) : undefined;
  } catch {
    return undefined;
  }
}

/** A batch's items for as long as each has a line of its own. It returns how many that was, unless it was all. */
export function* lineByLine(batch: Uint8Array, shortcut: Shortcut): Generator<unknown, number | undefined> {
  const json = new JsonInput(batch);
  for (let count = 1; ; count++) {
    skipBlanks(json);
    const start = json.at;
    if (shortcut(json)) yield TAKEN;
    else {
      json.at = start;
      const item = objectOnLine(json);
      if (item === undefined) return count - 1;
      yield item;
    }
    skipBlanks(json);
    if (json.at === batch.length) return undefined;
    if (batch[json.at++] !== COMMA) return count;
  }
}
