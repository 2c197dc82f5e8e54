import { concatBytes } from "../../codecs/index.ts";

export const join = (...parts: (Uint8Array | number[])[]) => concatBytes(parts.map((part) => Uint8Array.from(part)));
export const ascii = (text: string) => new TextEncoder().encode(text);
export const filled = (length: number, byte: number) => new Uint8Array(length).fill(byte);
export const word = (value: number) => [value & 255, (value >>> 8) & 255, (value >>> 16) & 255, value >>> 24];
