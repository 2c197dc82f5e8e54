import { expect } from "vitest";
import { concatBytes, equalBytes } from "../../../codecs/index.ts";
import { itemsOf, openImage, TAPE_MARK, type Disk, type Medium, type Tape } from "../../../formats/media/index.ts";
import { join } from "../../support/bytes.ts";
import type { Random } from "../../support/random.ts";

export { ascii, filled, join, word } from "../../support/bytes.ts";

export function tapeIn(bytes: Uint8Array, container?: string): Tape {
  const medium = openImage(bytes, "tape", { container });
  if (medium.kind !== "tape") throw new Error(`not a tape: ${medium.description}`);
  return medium;
}

export function diskIn(bytes: Uint8Array): Disk {
  const medium = openImage(bytes, "disk");
  if (medium.kind !== "disk") throw new Error(`not a disk: ${medium.description}`);
  return medium;
}

/** Block lengths, with `|` for a tape mark. */
export const shapeOf = (tape: Tape) =>
  [...itemsOf(tape)].map((item) => (item === TAPE_MARK ? "|" : item.length)).join(" ");

export const payloadOf = ({ payload }: Medium) => payload.read(0, payload.size);
export const faultsOf = (medium: Medium) => medium.findings().map(({ rule, offset }) => `${rule} ${offset}`);

/** The frames go through JSON text, as they do in a dump. */
export function expectReassembly(medium: Medium) {
  const frames = JSON.parse(JSON.stringify([...medium.frames()]));
  const again = concatBytes(medium.container.assemble(frames, medium.payload));
  expect(equalBytes(again, medium.file.read(0, medium.file.size))).toBe(true);
}

/** A copy with a few bytes changed, wiped, dropped, repeated or cut off. `near` lists offsets worth aiming at. */
export function mutated(original: Uint8Array, random: Random, near: readonly number[] = []) {
  let bytes: Uint8Array = original.slice();
  for (let left = 1 + random.below(3); left > 0 && bytes.length > 1; left--) {
    const aimed = near.length > 0 && random.below(2) === 0;
    const at = Math.max(0, aimed ? random.pick(near) - random.below(8) : random.below(bytes.length)) % bytes.length;
    const end = at + 1 + random.below(random.pick([4, 40, 400]));
    const kind = random.below(7);
    if (kind === 0) bytes = bytes.slice(0, at + 1);
    else if (kind === 1) bytes.fill(random.pick([0, 255]), at, end);
    else if (kind === 2) bytes = join(bytes.subarray(0, at + 1), bytes.subarray(end));
    else if (kind === 3) bytes = join(bytes.subarray(0, end), bytes.subarray(at));
    else if (kind === 4) bytes[at] ^= 1 << random.below(8);
    else bytes[at] = random.below(256);
  }
  return bytes;
}
