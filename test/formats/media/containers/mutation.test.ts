import { describe, expect, it } from "vitest";
import { imageBytes, memorySource, openImage, TAPE_MARK, type NewImage } from "../../../../formats/media/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectReassembly, filled, join, mutated, payloadOf } from "../support.ts";

const MUTANTS = Number(process.env.PLATTER_MUTANTS ?? 400);
const source = seeded(7);
const data = (length: number) => source.bytes(length).map((byte) => 0x40 + (byte & 3));
const tape: NewImage = {
  kind: "tape",
  items: [
    data(80),
    data(80),
    TAPE_MARK,
    data(301),
    data(301),
    data(301),
    data(18),
    TAPE_MARK,
    data(80),
    TAPE_MARK,
    TAPE_MARK,
  ],
};
const disk: NewImage = {
  kind: "disk",
  payload: memorySource(join(data(640), filled(1408, 0xe5), data(512), filled(512, 0))),
  geometry: { cylinders: 3, heads: 2, sectors: 4, sectorSize: 128 },
};

describe.each([
  ["simh", tape],
  ["aws", tape],
  ["het", tape],
  ["imd", disk],
])("damaged %s files", (container, image) => {
  const original = imageBytes(image, container);
  const sound = openImage(original);
  const offsets = Array.from({ length: 24 }, (_, index) =>
    sound.fileOffset(sound.kind === "tape" ? sound.blockOffset(index % sound.blockCount) : index * 128),
  );

  it("come back byte for byte", () => {
    for (let seed = 0; seed < MUTANTS; seed++) {
      const medium = openImage(mutated(original, seeded(seed), offsets), `seed ${seed}`, { container });
      expect(payloadOf(medium).length).toBe(medium.payload.size);
      expectReassembly(medium);
    }
  });

  it("are still known by their content after any one byte is changed", () => {
    for (let at = 0; at < 120; at++) {
      const bytes = original.slice();
      bytes[at] ^= 0x55;
      // AWS and HET files are read alike, so either name will do.
      expect(openImage(bytes).container.name.replace("het", "aws"), `offset ${at}`).toBe(
        container.replace("het", "aws"),
      );
    }
  });

  it("may be any bytes at all when the container is named", () => {
    for (let seed = 0; seed < MUTANTS / 4; seed++) {
      const random = seeded(seed);
      const bytes = random
        .bytes(1 + random.below(200))
        .map(() => random.pick([0, 0, 0, 1, 2, 4, 0x1a, 0x40, 0xa0, 255]));
      expectReassembly(openImage(bytes, `seed ${seed}`, { container }));
    }
  });
});
