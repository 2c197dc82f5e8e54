import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { editImageFiles } from "../../../formats/media/host/index.ts";
import { openImage } from "../../../formats/media/index.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

const create = (path: string, ...flags: string[]) =>
  platter("create", "--system", "TOSS", "--device", "pts6791", "--name", "WORK", "-o", path, ...flags);
const add = (path: string, name = "NAMES") =>
  platterWith({ input: "BRAVO\nALPHA\n" }, "import", path, "--file", name, "--from", "-", "--key", "0:5");
const failure = (code: number, message: RegExp) => ({ code, stderr: expect.stringMatching(message) });

describe("create, import and rm", () => {
  it.each([
    ["work.img", "flat"],
    ["work.imd", "imd"],
  ])("make, fill and empty %s", async (name, container) => {
    const at = scratch();
    expect(await create(at(name))).toMatchObject({ code: 0, stdout: "" });
    expect(await add(at(name))).toMatchObject({ code: 0, stdout: "" });
    expect(openImage(readFileSync(at(name))).container.name).toBe(container);
    expect((await platter("extract", at(name), "--file", "names", "--index", "1")).stdout).toBe("ALPHABRAVO");
    expect(await platter("rm", at(name), "--file", "names")).toMatchObject({ code: 0 });
    expect((await platter("ls", at(name), "--json")).json().files).toEqual([]);
    expect(await platter("validate", at(name))).toMatchObject({ code: 0 });
    expect(readdirSync(at())).toEqual([name]);
  });

  it("create replaces only with --force, and puts no disk on a tape", async () => {
    const at = scratch();
    await create(at("a.img"));
    expect(await create(at("a.img"))).toMatchObject(failure(2, /--force/));
    expect(await create(at("a.img"), "--force")).toMatchObject({ code: 0 });
    expect(await create(at("a.tap"))).toMatchObject(failure(2, /a disk cannot go into/));
    expect(readdirSync(at())).toEqual(["a.img"]);
  });

  it("leave the image and its folder as they were when they refuse", async () => {
    const at = scratch();
    const path = at("a.img");
    await create(path);
    await add(path);
    const before = readFileSync(path);
    expect((await add(path)).stderr).toMatch(/NAMES/);
    expect(await platter("rm", path, "--file", "NAMSE")).toMatchObject(failure(2, /did you mean "NAMES"/));
    expect(await platter("rm", "-", "--file", "NAMES")).toMatchObject(failure(2, /not stdin/));
    expect(await platter("import", path, "--file", "X", "--from", at("none"))).toMatchObject(
      failure(2, /no such file/),
    );
    const writer = editImageFiles([path]);
    expect(await add(path, "MORE")).toMatchObject(failure(2, new RegExp(`locked by process ${process.pid}`)));
    writer.close();
    chmodSync(path, 0o444);
    expect(await add(path, "MORE")).toMatchObject(failure(2, /read-only/));
    expect([readFileSync(path).equals(before), readdirSync(at())]).toEqual([true, ["a.img"]]);
  });
});
