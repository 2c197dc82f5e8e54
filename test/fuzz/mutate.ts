import type { Random } from "../support/random.ts";

const EDGES = [0, 1, 2, 0x20, 0x39, 0x40, 0x7f, 0x80, 0xfe, 0xff];

/** Offsets at which an image is more than formatting, since damage elsewhere teaches nothing. */
export function livelyOffsets(bytes: Uint8Array) {
  const offsets = [0];
  for (let at = 1; at < bytes.length; at++) if (bytes[at] !== bytes[at - 1]) offsets.push(at);
  return offsets;
}

/** One kind of damage: a changed, cut, zeroed or swapped part. */
export function mutate(original: Uint8Array, lively: readonly number[], random: Random) {
  const bytes = original.slice();
  // Labels and directories come first and are small, so early places are favoured.
  const place = () =>
    Math.max(
      0,
      lively[random.below(1 + random.below(random.pick([lively.length, Math.min(400, lively.length)])))] -
        random.below(4),
    );
  const at = place();
  const length = Math.min(random.pick([2, 4, 16, 80, 128, 256, 410, 2048]), bytes.length - at);
  const done = (what: string, result = bytes) => ({ bytes: result, description: `${what} at ${at}` });
  switch (random.below(10)) {
    case 0:
      return done("cut", bytes.slice(0, at));
    case 1:
      return done(`zeroed ${length} bytes`, bytes.fill(0, at, at + length));
    case 2:
      return done("four FF bytes", bytes.fill(0xff, at, at + 4));
    case 3: {
      const other = Math.min(place(), bytes.length - length);
      bytes.set(original.subarray(other, other + length), at);
      bytes.set(original.subarray(at, at + length), other);
      return done(`swapped ${length} bytes with those at ${other}`);
    }
    case 4:
      bytes.set(random.bytes(length), at);
      return done(`${length} bytes of noise`);
    case 5:
      return done(`dropped ${length} bytes`, bytes.copyWithin(at, at + length).slice(0, bytes.length - length));
    case 6:
      bytes[at] ^= 1 << random.below(8);
      return done("one flipped bit");
    case 7:
      bytes[at] += random.pick([1, 255]);
      return done("a byte off by one");
    default:
      bytes[at] = random.pick([random.pick(EDGES), random.below(256)]);
      return done("one changed byte");
  }
}
