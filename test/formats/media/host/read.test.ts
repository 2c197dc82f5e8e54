import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { equalBytes, HostError } from "../../../../codecs/index.ts";
import { openFileSource, openImageFile } from "../../../../formats/media/host/index.ts";
import { hasProgram, scratch } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";

function largeFile(size: number) {
  const path = scratch()("large.img");
  const words = new Uint32Array(size / 4);
  for (let word = 0; word < words.length; word++) words[word] = word;
  const bytes = new Uint8Array(words.buffer);
  writeFileSync(path, bytes);
  return { path, bytes };
}

describe("reading a file", () => {
  it("gives any range, and comes back short at the end", () => {
    const { path, bytes } = largeFile(3_000_004);
    const random = seeded(1);
    using file = openFileSource(path);
    for (let round = 0; round < 2000; round++) {
      const [offset, length] = [random.below(bytes.length + 100), random.pick([0, 1, 256, 9000, 16384, 70000])];
      expect(equalBytes(file.read(offset, length), bytes.subarray(offset, offset + length))).toBe(true);
    }
    expect(file.read(bytes.length - 3, 100)).toHaveLength(3);
  });

  it("keeps a view good after its page has left the cache", () => {
    const { path, bytes } = largeFile(100 * 2 ** 20 + 2 ** 16);
    using file = openFileSource(path);
    const first = file.read(100, 256);
    for (let offset = 0; offset < file.size; offset += 16384) file.read(offset, 1);
    expect(first).toEqual(bytes.slice(100, 356));
    expect(file.read(100, 256).buffer).not.toBe(first.buffer);
  });

  it("stops rather than mix two states of a file", () => {
    const { path } = largeFile(3_000_000);
    using file = openFileSource(path);
    utimesSync(path, 1, 1);
    expect(() => file.read(2_500_000, 256)).toThrow(/was changed while it was being read/);
  });

  it.skipIf(!hasProgram("mkfifo"))("reads a pipe whole", () => {
    const path = scratch()("pipe");
    spawnSync("mkfifo", [path]);
    spawn("sh", ["-c", 'head -c 200000 /dev/zero > "$0"', path]);
    expect(openFileSource(path).size).toBe(200_000);
  });

  it("opens a folder of TAPEMARK files as a tape", () => {
    const at = scratch();
    writeFileSync(at("TAPEMARK.001"), new Uint8Array(3280));
    writeFileSync(at("notes.txt"), "not a tape file");
    expect(openImageFile(at())).toMatchObject({ kind: "tape", blockCount: 1 });
  });

  it("says what is wrong in plain words", () => {
    const at = scratch();
    mkdirSync(at("folder"));
    expect(() => openImageFile(at("none"))).toThrow(
      new HostError(`cannot read ${at("none")}: there is no such file or folder`),
    );
    expect(() => openFileSource(at("folder"))).toThrow(/folder: it is a folder$/);
  });
});
