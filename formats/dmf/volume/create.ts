import { sixbit } from "../../../codecs/charsets.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { aNumber, aString, optionsArgument, type Shape } from "../../media/options.ts";
import { poolLabel, volumeLabel } from "../layouts/labels.ts";
import { shifted, SPACE } from "./characters.ts";
import { DEFAULT_POOL_SECTOR } from "./labels.ts";
import { inCapitals, SYSTEM_POOL } from "./names.ts";
import { chosenCharset } from "./pack.ts";
import { END, LINK_AT, putLink, SECTOR } from "./sectors.ts";

export interface Device {
  readonly name: string;
  readonly model: number;
  readonly sectors: number;
}

/** Ten and four surfaces of 200 tracks. That a track has 50 sectors is not confirmed. */
export const devices: readonly Device[] = [
  { name: "model40", model: 40, sectors: 10 * 200 * 50 },
  { name: "model42", model: 42, sectors: 4 * 200 * 50 },
];

export const FEWEST_SECTORS = 10;

export interface NewPack {
  readonly name: string;
  /** `model40` or `model42`. */
  readonly device: string;
  /** Fewer than the device has, for a small image. */
  readonly sectors?: number;
  /** `sixbit` stores the machine's own codes in place of ASCII. */
  readonly charset?: string;
}

const NEW_PACK: Shape<NewPack> = { name: aString, device: aString, sectors: aNumber, charset: aString };

/** The flat image of an empty pack, whose one pool has every sector. */
export function createPack(request: NewPack): Uint8Array {
  request = optionsArgument("createPack", request, NEW_PACK, "name", "device");
  const device = findByName("System Ten device", request.device, devices, ({ name }) => name);
  const { sectors = device.sectors } = request;
  if (!Number.isInteger(sectors) || sectors < FEWEST_SECTORS || sectors > device.sectors) {
    throw new UsageError(`a ${device.name} image has ${FEWEST_SECTORS} to ${device.sectors} sectors, not ${sectors}`);
  }
  const name = inCapitals(request.name);
  if (!/^[ -_]+$/.test(name) || name.length > volumeLabel.sizes.name) {
    const allowed = `1 to ${volumeLabel.sizes.name} of System Ten's 64 characters`;
    throw new UsageError(`"${request.name}" cannot name a pack: use ${allowed}`);
  }
  const image = new Uint8Array(sectors * SECTOR).fill(SPACE);
  const pools = { first: DEFAULT_POOL_SECTOR, last: DEFAULT_POOL_SECTOR, sectors: 1 };
  const free = { first: pools.last + 1, last: sectors - 1, sectors: sectors - pools.last - 1 };
  image.set(volumeLabel.encode({ name, model: device.model, sectors, pools }));
  image.set(poolLabel.encode({ name: SYSTEM_POOL, free }), DEFAULT_POOL_SECTOR * SECTOR);
  for (let sector = free.first; sector <= free.last; sector++) {
    putLink(image, sector * SECTOR + LINK_AT, sector === free.last ? END : sector + 1);
  }
  return chosenCharset({ charset: request.charset }) === sixbit ? shifted(image, -SPACE) : image;
}
