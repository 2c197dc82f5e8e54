// The bytes that `decode --as` reads: a container's own are seldom the ones that its user means.
import { equalBytes } from "../../codecs/bytes.ts";
import { InputError } from "../../codecs/errors.ts";
import type { Layout } from "../../codecs/layout.ts";
import { containers } from "../media/containers/index.ts";
import type { Medium, MediumOptions } from "../media/medium.ts";
import { memorySource, type Extent } from "../media/source.ts";

/** Every sector's size is a multiple of this. */
const SMALLEST_SECTOR = 128;

/** The image that the bytes clearly are, unless the structure belongs to a container or the user has said `flat`. */
export function framedImage(
  bytes: Uint8Array,
  name: string,
  layout: Layout,
  options: MediumOptions,
): Medium | undefined {
  if (layout.name.startsWith("media.") || options.container?.toLowerCase() === "flat") return undefined;
  const file = memorySource(bytes);
  try {
    const medium = containers.find((container) => container.isEvident(file, name))?.open(name, file, options);
    return medium !== undefined && medium.payload.size > 0 ? medium : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function* unitsOf(medium: Medium): Generator<Extent> {
  if (medium.kind === "disk")
    for (let offset = 0; offset < medium.payload.size; offset += SMALLEST_SECTOR)
      yield { offset, length: SMALLEST_SECTOR };
  else
    for (let block = 0; block < medium.blockCount; block++) {
      const offset = medium.blockOffset(block);
      yield { offset, length: medium.blockOffset(block + 1) - offset };
    }
}

/** Whether a stretch of the file is plain data of sectors or blocks, with no framing in it. */
export function isPayload(medium: Medium, { offset, length }: Extent): boolean {
  for (const unit of unitsOf(medium)) {
    const into = offset - medium.fileOffset(unit.offset);
    if (into < 0 || into >= unit.length || medium.fileOffset(unit.offset + into) !== offset) continue;
    if (equalBytes(medium.payload.read(unit.offset + into, length), medium.file.read(offset, length))) return true;
  }
  return false;
}
