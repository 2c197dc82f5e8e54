// Hashes of bytes as they pass.
import { toHex } from "../../../codecs/bytes.ts";

/** A SHA-256 in the making. Node's `createHash("sha256")` is one. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

export type NewHasher = () => Hasher;

/** What shows later that a file has not changed. */
export interface Fixity {
  readonly sha256: string;
  readonly bytes: number;
}

/** Passes chunks on, and ends with their fixity. */
export function* measured(chunks: Iterable<Uint8Array>, newHasher: NewHasher): Generator<Uint8Array, Fixity> {
  const hasher = newHasher();
  let bytes = 0;
  for (const chunk of chunks) {
    hasher.update(chunk);
    bytes += chunk.length;
    yield chunk;
  }
  return { sha256: toHex(hasher.digest()), bytes };
}

export function fixityOf(chunks: Iterable<Uint8Array>, newHasher: NewHasher): Fixity {
  const passing = measured(chunks, newHasher);
  for (;;) {
    const { done, value } = passing.next();
    if (done === true) return value;
  }
}
