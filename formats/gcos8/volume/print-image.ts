// A print image holds a line with the controls that spaced it and moved the paper.
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import type { MediaName } from "../layouts/control-words.ts";

export interface PrintedLine {
  readonly text: string;
  /** Left out for one line feed, which is also what a line with no ending gets. */
  readonly ending?: string;
}

const [TAB, FEED, SKIP, SPACES] = [0o011, 0o013, 0o014, 0o037];
const [IGNORE, ESCAPE] = [0o17, 0o77];
/** In BCD, the top two bits of the code after an escape say what it does. */
const [BCD_FEED, BCD_SKIP, BCD_SPACES] = [0, 1, 2];
const NEW_PAGE = "\n\f";
/** The special forms start with a longer report code. */
const REPORT_CODE = 2;

function fed(text: string, lines: number): PrintedLine {
  return lines === 1 ? { text } : { text, ending: lines === 0 ? "\r" : "\n".repeat(lines) };
}

function asciiLine(codes: Uint16Array): PrintedLine {
  let text = "";
  for (let at = 0; at < codes.length; at++) {
    const [code, count] = [codes[at], codes.at(at + 1)];
    if (count === undefined || ![TAB, FEED, SKIP, SPACES].includes(code)) {
      text += ascii9.decode(codes, at, at + 1);
      continue;
    }
    if (code === FEED) return fed(text, count);
    if (code === SKIP) return { text, ending: NEW_PAGE };
    text = text.padEnd(code === SPACES ? text.length + count : count - 1);
    at++;
  }
  return { text };
}

function bcdLine(codes: Uint16Array): PrintedLine {
  let text = "";
  for (let at = 0; at < codes.length; at++) {
    if (codes[at] === IGNORE) continue;
    if (codes[at] === ESCAPE && at + 1 < codes.length) {
      const [kind, count] = [codes[++at] >> 4, codes[at] & 0o17];
      if (kind === BCD_FEED) return fed(text, count);
      if (kind === BCD_SKIP) return { text, ending: NEW_PAGE };
      if (kind === BCD_SPACES) {
        text += " ".repeat(8 * count);
        continue;
      }
      // The next character is printed, whatever it is.
      at++;
    }
    text += bcd.decode(codes, at, Math.min(at + 1, codes.length));
  }
  return { text };
}

/** The line as it came out on paper; undefined if the record is no print image. */
export function printedLine(codes: Uint16Array, media: MediaName | null): PrintedLine | undefined {
  if (media?.endsWith("print") !== true) return undefined;
  const line = codes.subarray(media.startsWith("special") ? REPORT_CODE : 0);
  return media.includes("BCD") ? bcdLine(line) : asciiLine(line);
}
