import type { TracedField } from "./cursor.ts";
import type { EvidenceLevel } from "./evidence.ts";
import type { Packing } from "./words36.ts";

/** Where one field lies, and how we know. A group or array comes before its parts. */
export interface Span {
  /** Such as `items[2].length`. */
  readonly path: string;
  /** The first byte that holds any of the field. */
  readonly offset: number;
  readonly length: number;
  /** For a field that is not whole bytes, or lies in 36-bit words: its first bit in the structure, and its width. */
  readonly bit?: number;
  readonly bits?: number;
  readonly meaning: string;
  readonly evidence: EvidenceLevel;
  readonly basis: string;
}

function pathOf(keys: readonly (string | number)[]): string {
  return keys.map((key, depth) => (typeof key === "number" ? `[${key}]` : depth === 0 ? key : `.${key}`)).join("");
}

/** The host bytes that hold a run of bits. A packing may store a word's bytes in either order. */
function hostRange(start: number, end: number, packing: Packing | undefined): [first: number, after: number] {
  if (packing === undefined || start === end) return [Math.floor(start / 8), Math.ceil(end / 8)];
  const edges = [start, end - 1, Math.ceil((start + 1) / 36) * 36 - 1, Math.floor((end - 1) / 36) * 36];
  const bytes = edges.filter((bit) => bit >= start && bit < end).map((bit) => packing.byteOf(bit));
  return [Math.min(...bytes), Math.max(...bytes) + 1];
}

/** `origin` is the bit at which the structure starts in the trace, and `offset` its byte in the caller's data. */
export function spanOf(traced: TracedField, origin: number, offset: number, packing: Packing | undefined): Span {
  const [start, end] = [traced.start - origin, traced.end - origin];
  const [first, after] = hostRange(start, end, packing);
  const isWholeBytes = packing === undefined && start % 8 === 0 && end % 8 === 0;
  return {
    path: pathOf(traced.keys),
    offset: offset + first,
    length: after - first,
    ...(isWholeBytes ? {} : { bit: start, bits: end - start }),
    meaning: traced.meaning,
    evidence: traced.evidence.level,
    basis: traced.evidence.basis,
  };
}
