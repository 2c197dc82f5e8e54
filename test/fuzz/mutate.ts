import { Draft, imageBytes, type Medium, type Volumes } from "../../formats/index.ts";
import { itemsOf, TAPE_MARK } from "../../formats/media/index.ts";
import type { Random } from "../support/random.ts";

const EDGES = [0, 1, 2, 0x20, 0x39, 0x40, 0x7f, 0x80, 0xfe, 0xff];
/** The systems' own units, where the container does not give a sector's size. */
const SECTOR_SIZES: Record<string, number> = { dmf: 100, p800: 410, gcos8: 1440, "record-file": 16 };

export interface Mutant {
  bytes: Uint8Array;
  kind:
    | "cut"
    | "zeroed"
    | "ones"
    | "swapped"
    | "noise"
    | "dropped"
    | "byte"
    | "zeroed unit"
    | "dropped unit"
    | "cut at a unit";
  description: string;
}

/** Offsets at which an image is more than formatting, since damage elsewhere teaches nothing. */
function livelyOffsets(bytes: Uint8Array) {
  const offsets = [0];
  for (let at = 1; at < bytes.length; at++) if (bytes[at] !== bytes[at - 1]) offsets.push(at);
  return offsets;
}

/** Labels and directories come first and are small, so half of the places favour the start. */
function placeAmong(lively: readonly number[], random: Random) {
  const reach = random.pick([
    lively.length,
    lively.length,
    1 + random.below(lively.length),
    1 + random.below(Math.min(400, lively.length)),
  ]);
  return Math.max(0, lively[random.below(reach)] - random.below(4));
}

/** Damage to the file's bytes: a changed, cut, zeroed, dropped or swapped part. */
function mutateBytes(original: Uint8Array, lively: readonly number[], random: Random): Mutant {
  const bytes = original.slice();
  const at = placeAmong(lively, random);
  const length = Math.min(random.pick([2, 4, 16, 80, 128, 256, 410, 2048]), bytes.length - at);
  const done = (kind: Mutant["kind"], what: string, result = bytes) => ({
    bytes: result,
    kind,
    description: `${what} at ${at}`,
  });
  switch (random.below(14)) {
    case 0:
      return done("cut", "cut", bytes.slice(0, at));
    case 1:
      return done("zeroed", `zeroed ${length} bytes`, bytes.fill(0, at, at + length));
    case 2:
      return done("ones", "four FF bytes", bytes.fill(0xff, at, at + 4));
    case 3: {
      const other = Math.min(placeAmong(lively, random), bytes.length - length);
      bytes.set(original.subarray(other, other + length), at);
      bytes.set(original.subarray(at, at + length), other);
      return done("swapped", `swapped ${length} bytes with those at ${other}`);
    }
    case 4:
      bytes.set(random.bytes(length), at);
      return done("noise", `${length} bytes of noise`);
    case 5:
      return done(
        "dropped",
        `dropped ${length} bytes`,
        bytes.copyWithin(at, at + length).slice(0, bytes.length - length),
      );
    case 6:
    case 7:
      bytes[at] ^= 1 << random.below(8);
      break;
    case 8:
    case 9:
      bytes[at] += random.pick([1, 255]);
      break;
    default:
      bytes[at] = random.pick([0, random.pick(EDGES), random.below(256)]);
  }
  return done("byte", `${original[at].toString(16)} hex made ${bytes[at].toString(16)}`);
}

/** Damage to the medium, with the container left sound: a whole sector or block is zeroed or dropped, or is the last. */
function mutateUnit(medium: Medium, sectorSize: number, lively: readonly number[], random: Random): Mutant {
  const kind = random.pick(["zeroed unit", "zeroed unit", "dropped unit", "cut at a unit"] as const);
  if (medium.kind === "tape") {
    const items = [...itemsOf(medium)];
    const at = random.below(items.length);
    const item = items[at];
    const zeroed = item === TAPE_MARK ? [item, item] : [new Uint8Array(item.length)];
    items.splice(at, kind === "cut at a unit" ? Infinity : 1, ...(kind === "zeroed unit" ? zeroed : []));
    return {
      bytes: imageBytes({ kind: "tape", items }, medium.container.name),
      kind,
      description: `${kind}: item ${at}`,
    };
  }
  const start = Math.floor(placeAmong(lively, random) / sectorSize) * sectorSize;
  const end = Math.min(start + sectorSize, medium.payload.size);
  if (kind === "zeroed unit" || medium.payload !== medium.file) {
    const draft = new Draft(medium);
    draft.payload.write(start, new Uint8Array(end - start));
    return {
      bytes: draft.toBytes(),
      kind: "zeroed unit",
      description: `zeroed unit: ${end - start} bytes at ${start} of the sectors`,
    };
  }
  const bytes = medium.payload.read(0, medium.payload.size).slice().copyWithin(start, end);
  return {
    bytes: bytes.slice(0, kind === "dropped unit" ? start - end : start),
    kind,
    description: `${kind}: ${end - start} bytes at ${start}`,
  };
}

export function mutatorOf(original: Uint8Array, { media: [medium], system }: Volumes) {
  const [inFile, inPayload] = [original, medium.payload.read(0, medium.payload.size)].map(livelyOffsets);
  const sectorSize =
    (medium.kind === "disk" ? medium.geometry?.sectorSize : undefined) ?? SECTOR_SIZES[system ?? ""] ?? 256;
  return (random: Random) =>
    random.below(8) === 0 ? mutateUnit(medium, sectorSize, inPayload, random) : mutateBytes(original, inFile, random);
}
