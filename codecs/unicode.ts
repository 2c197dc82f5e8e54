import { Charset } from "./charset.ts";

const codesFrom = (first: number, count: number): string =>
  String.fromCharCode(...Array.from({ length: count }, (_, index) => first + index));

// Some Node 20 releases decode this code page as Latin-1, so the table is ours.
export const windows1252: Charset = new Charset(
  "windows-1252",
  `${codesFrom(0, 0x80)}€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ${codesFrom(0xa0, 0x60)}`,
);
const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** The UTF-16 form that a file's first bytes show: by its mark, or by the zero half of an ASCII character. */
export function utf16Form(start: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (start.length < 2) return undefined;
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] !== 0 && start[1] === 0 && !start[3])) return "utf-16le";
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] !== 0 && !start[2])) return "utf-16be";
  return undefined;
}

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const form = utf16Form(bytes);
  if (form !== undefined) return new TextDecoder(form).decode(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return windows1252.decode(bytes);
  }
}
