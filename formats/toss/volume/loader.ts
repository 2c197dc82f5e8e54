import { isFilledWith } from "../../../codecs/bytes.ts";
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { Image } from "../../media/draft.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { rules } from "../rules.ts";
import { SECTOR } from "./blocking.ts";
import { modelOf, type Device } from "./devices.ts";
import { openStore } from "./store.ts";
import type { Volume } from "./volume.ts";

/** The initial program loader (IPL) of a volume. */
export interface Loader {
  /** All that lies between the label and the FSAT: the rest of sector 0, and the sectors from 1 (M23A 3.4 and 3.4.1). */
  readonly bytes: Uint8Array;
  readonly fsatBase: number;
  /** The label's code for the interlace pattern, by which the loader may find its sectors. */
  readonly format: number;
}

/** Where several interlace factors fit, that of the new volume decides. */
function volumeIn(image: Image, interlace: number | undefined): Volume {
  const [volume] = openStore([image]).volumes;
  const factors = [volume.disk.form.interlace?.factor, ...volume.rivalFactors];
  if (factors.length === 1) return volume;
  if (factors.includes(interlace)) return openStore([image], { interlace }).volumes[0];
  throw new InputError(
    `interlace factors ${factors.join(" and ")} all fit ${volume.disk.medium.name}, so the order of its loader's sectors is unknown; give one with --interlace`,
  );
}

/** The loader of a volume, for a new one on the same kind of drive: it is device dependent code (M23A 3.4.1). */
export function loaderOf(image: Image, device: Device, interlace: number | undefined): Loader {
  const volume = volumeIn(image, interlace);
  const { label, disk, errors } = volume;
  const { name } = disk.medium;
  if (label === undefined || errors.has(rules.labelArithmetic))
    throw new InputError(`the label of ${name} is damaged, so it is unknown where its loader ends`);
  if (volume.device?.type !== device.type || volume.device.version !== device.version) {
    const own = volume.device === undefined ? "an unknown device" : `a ${modelOf(volume.device)}`;
    throw new UsageError(`the loader of ${name} is for ${own}, and does not suit a ${modelOf(device)}`);
  }
  const length = label.fsatBase * SECTOR - volumeLabel.size;
  const flaw = disk.damage(volumeLabel.size, length);
  if (flaw !== undefined) throw new InputError(`the loader of ${name} has a ${flaw.kind} sector (${flaw.place})`);
  const bytes = disk.read(volumeLabel.size, length);
  if (isFilledWith(bytes, 0))
    throw new InputError(`${name} has no loader: there are only zeroes between its label and its FSAT`);
  return { bytes, fsatBase: label.fsatBase, format: label.format };
}
