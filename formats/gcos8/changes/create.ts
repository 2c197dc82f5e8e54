import { findByName } from "../../../codecs/nearest.ts";
import { plural } from "../../../codecs/wording.ts";
import { packingNamed } from "../../../codecs/words36.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import { TAPE_MARK } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { memorySource } from "../../media/source.ts";
import { discBlocksOf } from "./blocks.ts";
import { EMPTY_REEL, firstHeader, labelledFile } from "./tape.ts";

export const DEVICES: readonly string[] = ["disc", "tape"];
/** A hundred links, which hold about 1.4 million characters. */
export const USUAL_BLOCKS = 1200;
export const MOST_BLOCKS = 60_000;

export function createImage({
  name,
  device = DEVICES[0],
  settings,
}: CreateRequest): ChangeReport & { image: NewImage } {
  const packing = packingNamed(settings.packing);
  if (findByName("device", device.replace(/^disk$/i, "disc"), DEVICES, String) === "tape") {
    const items = [...labelledFile(firstHeader(name), [], packing), TAPE_MARK] as const;
    const warnings = settings.blocks === undefined ? [] : ["--blocks is not used, since a tape grows as it is written"];
    return {
      summary: `tape ${name}, ${packing.name}`,
      provisional: [EMPTY_REEL],
      warnings,
      image: { kind: "tape", items },
    };
  }
  const blocks = Number(settings.blocks ?? USUAL_BLOCKS);
  const [first] = discBlocksOf([], packing);
  const bytes = new Uint8Array(blocks * first.length);
  bytes.set(first);
  return {
    summary: `an empty disc file, FILE1, with room for ${plural(blocks, "block")}, ${packing.name}`,
    provisional: [],
    warnings: [
      `a disc file has no label, so the name ${name} is not kept; --device tape holds names and several files`,
    ],
    image: { kind: "disk", payload: memorySource(bytes) },
  };
}
