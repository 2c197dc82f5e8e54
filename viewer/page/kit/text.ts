import type { Charset } from "../../../codecs/charset.ts";

export function grouped(number: number): string {
  return number.toLocaleString("en-GB");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function sizeText(bytes: number): string {
  if (bytes < 10_000) return counted(bytes, "byte");
  const [unit, name] = bytes < 1e6 ? [1e3, "kB"] : bytes < 1e9 ? [1e6, "MB"] : [1e9, "GB"];
  return `${(bytes / unit).toFixed(bytes < 100 * unit ? 1 : 0)} ${name}`;
}

/** Never rounds a little to nothing, or nearly all to all. */
export function percentText(part: number, whole: number): string {
  if (part <= 0 || part >= whole) return part <= 0 ? "0%" : "100%";
  return part * 100 < whole ? "under 1%" : `${Math.min(99, Math.round((part * 100) / whole))}%`;
}

export function hexText(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Stands for a character that does not print. */
export const UNPRINTABLE = "·";

// eslint-disable-next-line no-control-regex -- control characters are what this finds
const NOT_PRINTING = /[\0-\x1f\x7f-\xa0\xad\uf700-\uf8ff]/g;

/** One character for each, so that positions hold. */
export function visible(text: string): string {
  return text.replace(NOT_PRINTING, UNPRINTABLE);
}

/** A key as text if all of it prints, and in hex if not. */
export function keyText(key: Uint8Array, charset: Charset): string {
  if (key.every((code) => charset.isPrintable(code))) return charset.decode(key).trimEnd();
  return Array.from(key, (byte) => hexText(byte, 2)).join("");
}
