import { describe, expect, it } from "vitest";
import { itemsOf } from "../../../formats/media/blocks.ts";
import { TAPE_MARK } from "../../../formats/media/medium.ts";
import { tapeFromFolder } from "../../../formats/media/tape-folder.ts";
import { joined, Model, USERS } from "../p800/builder.ts";

const model = new Model(USERS);

describe("a folder of TAPEMARK files", () => {
  it.each([404, 410, 512])("finds blocks of %i-byte sectors, and orders the files by number", (size) => {
    const first = [model.granule(0, size).subarray(0, size), ...model.blocksOf("SAG", size)];
    const second = model.blocksOf("BRANCH", size);
    const tape = tapeFromFolder("reel", [
      { name: "tapemark.10", bytes: joined(second) },
      { name: "README.TXT", bytes: Uint8Array.of(1) },
      { name: "TAPEMARK.9", bytes: joined(first) },
    ]);
    expect([...itemsOf(tape)]).toEqual([...first, TAPE_MARK, ...second, TAPE_MARK]);
    expect(tape.findings()).toEqual([]);
  });

  it.each([404, 410, 512])("finds %i-byte sectors and a lone label when the bytes are swapped", (size) => {
    const blocks = [model.granule(0, size).subarray(0, size), ...model.blocksOf("SAG", size)].map((block) =>
      block.map((_, at) => block[at ^ 1]),
    );
    const tape = tapeFromFolder("reel", [{ name: "TAPEMARK.001", bytes: joined(blocks) }]);
    expect([...itemsOf(tape)]).toEqual([...blocks, TAPE_MARK]);
  });

  it("goes by content where the length fits another size", () => {
    const bytes = joined(model.blocksOf("SAG")).subarray(0, 4 * 4096);
    expect(tapeFromFolder("reel", [{ name: "TAPEMARK.001", bytes }]).blockOffset(1)).toBe(3280);
  });

  it("reports a gap in the numbers, and refuses a folder with no such files", () => {
    const files = ["TAPEMARK.001", "TAPEMARK.003"].map((name) => ({ name, bytes: model.granule(8) }));
    expect(tapeFromFolder("reel", files).findings()).toMatchObject([{ rule: "tape-folder.file-missing" }]);
    expect(() => tapeFromFolder("reel", [])).toThrow("no files named like TAPEMARK.001");
  });
});
