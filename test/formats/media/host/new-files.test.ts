import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../../codecs/index.ts";
import { editImageFiles, writeNewFiles } from "../../../../formats/media/host/index.ts";
import { scratch } from "../../../support/files.ts";
import { beforeCommit, contentsOf, crashAt, errorOf, failing, hostFault, seen, stored, unsynced } from "./support.ts";

const file = (path: string, text: string) => ({ path, chunks: [Buffer.from(text)] });
const withoutLinks = {
  ...unsynced,
  link() {
    throw hostFault("EPERM");
  },
};

describe("writing new files", () => {
  it("joins chunks of any size", () => {
    const at = scratch();
    const chunks = [3, 300_000, 200_000, 100_000, 0, 7].map((size, index) => Buffer.alloc(size, index));
    writeNewFiles([{ path: at("a"), chunks }]);
    expect(readFileSync(at("a")).equals(Buffer.concat(chunks))).toBe(true);
    expect(readdirSync(at())).toEqual(["a"]);
  });

  it("replaces only with force, keeping the mode and any symbolic link", () => {
    const at = scratch();
    writeFileSync(at("a"), "old", { mode: 0o640 });
    symlinkSync("a", at("link"));
    expect(() => writeNewFiles([file(at("b"), "b"), file(at("link"), "new")])).toThrow(
      /link already exists; give --force/,
    );
    expect(readdirSync(at())).toEqual(["a", "link"]);
    writeNewFiles([file(at("link"), "new")], { force: true });
    expect([readFileSync(at("a"), "utf8"), statSync(at("a")).mode & 0o777]).toEqual(["new", 0o640]);
    expect(lstatSync(at("link")).isSymbolicLink()).toBe(true);
  });

  it.each([unsynced, withoutLinks])("spares a file that appears while it writes (%#)", (operations) => {
    const at = scratch();
    function* chunks() {
      writeFileSync(at("a"), "theirs");
      yield Buffer.from("ours");
    }
    expect(() => writeNewFiles([{ path: at("a"), chunks: chunks() }], { operations })).toThrow(/--force/);
    expect(readFileSync(at("a"), "utf8")).toBe("theirs");
  });

  it("leaves nothing when the data fails", () => {
    const at = scratch();
    function* chunks() {
      yield new Uint8Array(1 << 20);
      throw new InputError("broken");
    }
    expect(() => writeNewFiles([file(at("a"), "a"), { path: at("b"), chunks: chunks() }])).toThrow("broken");
    expect(readdirSync(at())).toEqual([]);
  });

  it.each([unsynced, withoutLinks])("writes all or none, whichever operation fails (%#)", (base) => {
    for (let nth = 1, isReached = true; isReached; nth++) {
      const at = scratch();
      for (const name of "ac") writeFileSync(at(name), "old");
      const before = contentsOf(at());
      const { operations, calls } = failing(nth, "full", base);
      const files = [..."abc"].map((name) => file(at(name), "new"));
      const error = errorOf(() => writeNewFiles(files, { force: true, operations }));
      if (error === undefined) for (const { path } of files) expect(readFileSync(path, "utf8")).toBe("new");
      else expect([error.message, contentsOf(at())]).toEqual([expect.stringMatching(/disk is full/), before]);
      isReached = calls.length >= nth;
    }
  });

  it("refuses a read-only file, an image that a writer holds, a folder, and one name twice", () => {
    const at = scratch();
    for (const name of ["kept", "held"]) writeFileSync(at(name), "old");
    chmodSync(at("kept"), 0o444);
    using held = editImageFiles([at("held")]);
    const force =
      (...paths: string[]) =>
      () =>
        writeNewFiles(
          paths.map((path) => file(path, "new")),
          { force: true },
        );
    expect(force(at("kept"))).toThrow(/read-only/);
    expect(force(held.drafts[0].medium.name)).toThrow(`locked by process ${process.pid}`);
    expect(force(at())).toThrow(/it is a folder/);
    expect(force(at("a"), `${at()}/./a`)).toThrow(/two of the outputs/);
    expect(force(at("no", "a"))).toThrow(/no such file or folder/);
  });

  it("takes a journal away with the image that it replaces", () => {
    const at = scratch();
    writeFileSync(at("a"), "0000");
    crashAt([at("a")], ([draft]) => draft.payload.write(0, Buffer.from("1111")), beforeCommit);
    writeNewFiles([file(at("a"), "1111")], { force: true });
    expect([seen([at("a")]), readdirSync(at())]).toEqual([stored([at("a")]), ["a"]]);
  });

  it.skipIf(process.platform === "win32")("writes to a device without replacing it", () => {
    writeNewFiles([file("/dev/null", "gone")]);
    expect(statSync("/dev/null").isCharacterDevice()).toBe(true);
  });
});
