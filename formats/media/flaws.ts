import { firstReached } from "../../codecs/bisect.ts";
import { plural } from "../../codecs/wording.ts";
import type { Flaw, Medium } from "./medium.ts";
import type { Extent } from "./source.ts";

/** The position of the first flaw, or other extent in order, that ends after `offset`. */
export function firstFlawFrom(flaws: readonly Extent[], offset: number): number {
  return firstReached(flaws.length, (at) => flaws[at].offset + flaws[at].length > offset);
}

/** The first missing or bad stretch that touches a range of the payload. */
export function damageIn({ flaws }: Medium, offset: number, length: number): Flaw | undefined {
  for (let at = firstFlawFrom(flaws, offset); at < flaws.length && flaws[at].offset < offset + length; at++) {
    if (flaws[at].kind !== "deleted") return flaws[at];
  }
  return undefined;
}

/** A warning for an image's missing data and one for its bad data, with what becomes of each. */
export function damageWarnings(
  { name, flaws, kind, fileOffset }: Medium,
  fates: { readonly missing?: string; readonly bad?: string } = {},
): string[] {
  return (["missing", "bad"] as const).flatMap((damage) => {
    const found = flaws.filter((flaw) => flaw.kind === damage);
    if (found.length === 0) return [];
    const units = plural(found.length, `${damage} ${kind === "disk" ? "sector" : "block"}`);
    const first = `the first is ${found[0].place}, at offset ${fileOffset(found[0].offset)}`;
    return `${name} has ${units} (${first})${fates[damage] === undefined ? "" : `; ${fates[damage]}`}`;
  });
}
