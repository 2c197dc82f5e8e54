import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { describe, expect, it } from "vitest";
import { decodeImage, encodeImage } from "../../../../formats/index.ts";
import { editImageFiles } from "../../../../formats/media/host/index.ts";
import { journalChunks, readJournal } from "../../../../formats/media/host/journal.ts";
import { hostOperations, patchFile } from "../../../../formats/media/host/operations.ts";
import { imageBytes, openImage, TAPE_MARK } from "../../../../formats/media/index.ts";
import { scratch, sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import {
  afterCommit,
  beforeCommit,
  contentsOf,
  crashAt,
  deadPid,
  edit,
  errorOf,
  failing,
  hostFault,
  seen,
  stored,
  unsynced,
  type Change,
} from "./support.ts";

const tape = imageBytes({ kind: "tape", items: [new Uint8Array(6000).fill(1), TAPE_MARK, TAPE_MARK] });
const scribble: Change = (drafts) =>
  drafts.forEach((draft) => draft.payload.write(4090, new Uint8Array(12).fill(0xaa)));

function images(...names: string[]) {
  const at = scratch();
  fs.mkdirSync(at("shelf"));
  const paths = names.map((name) => at("shelf", name));
  paths.forEach((path, index) => fs.writeFileSync(path, path.endsWith(".tap") ? tape : seeded(index).bytes(20_000)));
  return { at, paths, path: paths[0], shelf: at("shelf") };
}

describe("editing images", () => {
  it("writes nothing until a flush, and drafts carry on after one", () => {
    const { paths, shelf } = images("a.img", "b.tap");
    const before = stored(paths);
    const edited = editImageFiles(paths);
    for (const value of [1, 2]) {
      for (const { payload } of edited.drafts) payload.write(value * 100, Uint8Array.of(value + 10));
      if (value === 1) expect(stored(paths)).toBe(before);
      edited.flush();
    }
    edited.drafts[0].payload.write(300, Uint8Array.of(13));
    edited.close();
    expect(() => edited.flush()).toThrow(/closed/);
    const [disk, reel] = paths.map((path) => fs.readFileSync(path));
    expect([disk[100], disk[200], disk[300], reel[104], reel[204]]).toEqual([
      11,
      12,
      seeded(0).bytes(301)[300],
      11,
      12,
    ]);
    expect(fs.readdirSync(shelf)).toEqual(["a.img", "b.tap"]);
  });

  it("costs what changed, not the size of a flat image", () => {
    const { path } = images("a.img");
    fs.truncateSync(path, 80 * 2 ** 20);
    let written = 0;
    const write: typeof unsynced.write = (descriptor, bytes, position) => {
      written += bytes.length;
      return unsynced.write(descriptor, bytes, position);
    };
    edit([path], ([draft]) => draft.payload.write(50_000_000, Uint8Array.of(1)), { ...unsynced, write });
    expect(written).toBeLessThan(4 * 4096);
  });

  it("syncs each step before the one that relies on it", () => {
    const { paths } = images("a.img", "b.img");
    const { operations, calls } = failing(Infinity, "full");
    using edited = editImageFiles(paths, { operations });
    scribble(edited.drafts);
    calls.length = 0;
    edited.flush();
    const [journal, patch] = ["create write sync syncFolder", "write sync write sync"];
    const tidy = "truncate sync remove remove syncFolder";
    expect(calls.join(" ")).toBe([journal, journal, patch, patch, "rename syncFolder", tidy, tidy].join(" "));
  });

  it.each(["a.img", "a.tap"])("keeps the mode of %s, and follows a symbolic link", (name) => {
    const { at, path } = images(name);
    const before = stored([path]);
    fs.chmodSync(path, 0o660);
    fs.symlinkSync(path, at("link"));
    edit([at("link")], scribble);
    expect(stored([path])).not.toBe(before);
    expect([fs.statSync(path).mode & 0o777, fs.lstatSync(at("link")).isSymbolicLink()]).toEqual([0o660, true]);
  });

  it("refuses a read-only file, a folder, and one file under two names", () => {
    const { at, paths, shelf } = images("a.img", "b.img");
    fs.linkSync(paths[0], at("twin"));
    fs.chmodSync(paths[1], 0o444);
    expect(() => editImageFiles(paths)).toThrow(/b\.img: the file is read-only/);
    expect(() => editImageFiles([shelf])).toThrow(/only a regular file/);
    expect(() => editImageFiles([paths[0], at("twin")])).toThrow(/are the same file/);
    expect(fs.readdirSync(shelf)).toEqual(["a.img", "b.img"]);
  });

  it("blames the folder when that takes no lock", () => {
    const create = () => {
      throw hostFault("EACCES");
    };
    expect(() => editImageFiles(images("a.img").paths, { operations: { ...hostOperations, create } })).toThrow(
      /a\.img, since no new file can be made in its folder: permission is denied$/,
    );
  });

  it("does not write over what another program has written since", () => {
    const { path } = images("a.img");
    using edited = editImageFiles([path]);
    scribble(edited.drafts);
    fs.appendFileSync(path, "more");
    expect(() => edited.flush()).toThrow(/another program has changed it/);
  });

  it("can flush again once the disk has room, even if the first try could not be taken back", () => {
    const { paths, shelf } = images("a.img", "b.tap");
    const twins = images("a.img", "b.tap").paths;
    edit(twins, scribble);
    const before = seen(paths);
    let room = 1;
    const write: typeof unsynced.write = (descriptor, bytes, position) => {
      if (position !== null && room-- <= 0) throw hostFault("ENOSPC");
      return unsynced.write(descriptor, bytes, position);
    };
    using edited = editImageFiles(paths, { operations: { ...unsynced, write } });
    scribble(edited.drafts);
    expect(() => edited.flush()).toThrow(/a\.img, so nothing is changed: the host's disk is full/);
    expect(seen(paths)).toBe(before);
    room = Infinity;
    edited.flush();
    expect(stored(paths)).toBe(stored(twins));
    expect(fs.readdirSync(shelf).filter((name) => !name.endsWith("lock"))).toEqual(["a.img", "b.tap"]);
  });
});

describe("the lock", () => {
  const claim = (more: object) => `${JSON.stringify({ host: hostname(), ...more })}\n`;

  it("refuses a second writer with the holder's name, and lets go of what it had taken", () => {
    const { paths } = images("a.img", "b.img");
    const first = editImageFiles([paths[1]]);
    expect(() => editImageFiles(paths)).toThrow(`b.img is locked by process ${process.pid} on ${hostname()}`);
    expect(seen(paths)).toBe(stored(paths));
    first.close();
    expect(edit(paths, scribble)).toEqual([]);
  });

  it.each([
    ["has ended", claim({ pid: deadPid })],
    ["never filled it in", ""],
    ["filled in half of it", '{"pid":1'],
    ["names no process", claim({ pid: -1 })],
    ...(process.platform === "linux"
      ? [["had a number that is now another's", claim({ pid: process.pid, started: "1" })]]
      : []),
  ])("does not block if its holder %s", (_, text) => {
    const { path, shelf } = images("a.img");
    fs.writeFileSync(`${path}.platter-lock`, text);
    edit([path], scribble);
    expect(fs.readdirSync(shelf)).toEqual(["a.img"]);
  });

  it("trusts a holder on another host, and says which file to remove", () => {
    const { path } = images("a.img");
    fs.writeFileSync(`${path}.platter-lock`, claim({ pid: deadPid, host: "elsewhere" }));
    expect(() => editImageFiles([path])).toThrow(/on elsewhere; if that has ended, remove .*a\.img\.platter-lock/);
  });

  it("gives way to a rival who has replaced a dead holder first", () => {
    const { path } = images("a.img");
    const lock = `${path}.platter-lock`;
    fs.writeFileSync(lock, claim({ pid: deadPid }));
    const rename = (from: string, to: string) => {
      if (from === lock) fs.writeFileSync(lock, claim({ pid: process.ppid }));
      fs.renameSync(from, to);
    };
    expect(() => editImageFiles([path], { operations: { ...unsynced, rename } })).toThrow(`process ${process.ppid}`);
    expect(fs.readFileSync(lock, "utf8")).toBe(claim({ pid: process.ppid }));
  });

  it("stops a writer whose lock was taken away", () => {
    const { path } = images("a.img");
    using edited = editImageFiles([path]);
    fs.rmSync(`${path}.platter-lock`);
    expect(() => edited.flush()).toThrow(/taken away/);
  });
});

describe("after a crash", () => {
  it.each([
    ["old", () => beforeCommit],
    ["new", afterCommit],
  ])("a set stays %s when its folder moves and any one image is written", (state, moment) => {
    const names = ["a.img", "b.tap", "c.img"];
    const twins = images(...names).paths;
    if (state === "new") edit(twins, scribble);
    for (const name of names) {
      const { at, paths, shelf } = images(...names);
      crashAt(paths, scribble, moment());
      fs.renameSync(shelf, at("moved"));
      const moved = names.map((each) => at("moved", each));
      expect(seen(moved)).toBe(stored(twins));
      edit([at("moved", name)], () => undefined);
      expect([stored(moved), fs.readdirSync(at("moved"))]).toEqual([stored(twins), names]);
    }
  });

  it.each([100, 4093, 19_999])("a journal is not applied to an image that differs at byte %i", (offset) => {
    const { path, shelf } = images("a.img");
    crashAt([path], scribble, beforeCommit);
    const other = fs.readFileSync(path);
    other[offset] ^= 1;
    fs.writeFileSync(path, other);
    const before = stored([path]);
    expect(seen([path])).toBe(before);
    expect(() => edit([path], scribble)).toThrow(/a write to this image was cut short/);
    expect([stored([path]), fs.readdirSync(shelf)]).toEqual([before, ["a.img", "a.img.platter-stale"]]);
  });

  it("a journal does not undo the same write in a copy where it was finished", () => {
    const [{ path, shelf }, twin] = [images("a.img"), images("a.img").path];
    crashAt([path], scribble, beforeCommit);
    edit([twin], scribble);
    fs.copyFileSync(twin, path);
    expect(seen([path])).toBe(stored([twin]));
    expect(edit([path], () => undefined)).toEqual([expect.stringMatching(/written for other contents/)]);
    expect([stored([path]), fs.readdirSync(shelf)]).toEqual([stored([twin]), ["a.img", "a.img.platter-stale"]]);
  });

  it("a copy without the journal is whole or has a finding, wherever the write stopped", () => {
    const twin = images("a.img").paths;
    const whole = [stored(twin)];
    const counted = failing(Infinity, "crash");
    edit(twin, scribble, counted.operations);
    whole.push(stored(twin));
    const rules = new Set<string>();
    for (let nth = 1; nth <= counted.calls.length; nth++) {
      const { paths, path } = images("a.img");
      errorOf(() => edit(paths, scribble, failing(nth, "crash").operations));
      const copy = fs.readFileSync(path);
      const findings = openImage(copy).findings();
      for (const { rule } of findings) rules.add(rule);
      if (findings.length === 0) expect(whole, `operation ${nth}`).toContain(sha256(copy.subarray(0, 20_000)));
      expect(sha256(encodeImage([...decodeImage(openImage(copy))].join("")))).toBe(sha256(copy));
    }
    expect([...rules]).toEqual(["container.unfinished-write"]);
  });

  it("a waiting file does not replace a tape that has been replaced since", () => {
    const { paths } = images("a.tap", "b.tap");
    crashAt(paths, scribble, afterCommit());
    fs.writeFileSync(paths[1], imageBytes({ kind: "tape", items: [new Uint8Array(6000), TAPE_MARK, TAPE_MARK] }));
    const before = stored([paths[1]]);
    edit(paths, () => undefined);
    expect(stored([paths[1]])).toBe(before);
  });

  it("a journal of version 2, whose old bytes are not packed, is still applied", () => {
    const { path, shelf } = images("a.img");
    const old = stored([path]);
    crashAt([path], scribble, beforeCommit);
    const { version, edits, ...facts } = readJournal(`${path}.platter-journal`)!;
    expect(version).toBe(3);
    const header = JSON.stringify({ ...facts, edits: edits.map(({ offset, before }) => [offset, before.length]) });
    const body = edits.flatMap(({ before, after }) => [before, after]);
    const content = Buffer.concat([Buffer.from(`PLATTER JOURNAL 2\n${header}\n`), ...body]);
    fs.writeFileSync(
      `${path}.platter-journal`,
      Buffer.concat([content, createHash("sha256").update(content).digest()]),
    );
    expect(seen([path])).toBe(old);
    expect(edit([path], () => undefined)).toEqual([]);
    expect([stored([path]), fs.readdirSync(shelf)]).toEqual([old, ["a.img"]]);
  });

  it("patches land where they belong, whether they adjoin or not", () => {
    const random = seeded(24);
    const path = scratch()("a.img");
    const expected = new Uint8Array(1_500_001);
    fs.writeFileSync(path, expected);
    const patches = [];
    for (let offset = 0; offset < expected.length; offset += random.pick([0, 0, 0, 0, 0, 1, 4096])) {
      const length = Math.min(
        patches.length === 9 ? 300_000 : random.pick([1, 4096, 90_000]),
        expected.length - offset,
      );
      patches.push({ offset, bytes: random.bytes(length) });
      expected.set(patches.at(-1)!.bytes, offset);
      offset += length;
    }
    patchFile(unsynced, path, patches);
    expect(stored([path])).toBe(sha256(expected));
  });

  it("a journal of a later version stops readers and writers, and is kept", () => {
    const { path } = images("a.img");
    fs.writeFileSync(`${path}.platter-journal`, "PLATTER JOURNAL 4\n");
    expect(() => seen([path])).toThrow(/version 4/);
    expect(() => editImageFiles([path])).toThrow(/version 4/);
    expect(fs.existsSync(`${path}.platter-journal`)).toBe(true);
  });

  it("a forged journal reaches nothing but its own image", () => {
    const { at, path, shelf } = images("a.img");
    const elsewhere = images("victim.img");
    crashAt(elsewhere.paths, scribble, beforeCommit);
    crashAt([path], scribble, beforeCommit);
    const before = contentsOf(elsewhere.shelf);
    const genuine = readJournal(`${path}.platter-journal`)!;
    const forged = Buffer.concat([...journalChunks({ ...genuine, images: [elsewhere.path, "../link", "/", "none"] })]);
    fs.symlinkSync(elsewhere.path, at("link"));
    for (const image of [path, at("link")]) fs.writeFileSync(`${image}.platter-journal`, forged);
    for (const kind of ["new", "commit"]) fs.symlinkSync(elsewhere.path, `${path}.platter-${kind}`);
    edit([path], scribble);
    expect([contentsOf(elsewhere.shelf), fs.readdirSync(shelf)]).toEqual([before, ["a.img"]]);
  });

  it("a journal with edits outside the file, or a pipe in its place, is no journal", () => {
    const { path } = images("a.img");
    crashAt([path], scribble, beforeCommit);
    const journal = `${path}.platter-journal`;
    const genuine = readJournal(journal)!;
    const edits = [{ ...genuine.edits[0], offset: 19_999 }];
    fs.writeFileSync(journal, Buffer.concat([...journalChunks({ ...genuine, edits })]));
    expect(readJournal(journal)).toBeUndefined();
    fs.rmSync(journal);
    spawnSync("mkfifo", [journal]);
    expect(seen([path])).toBe(stored([path]));
  });
});
