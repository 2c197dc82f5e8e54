// Each test runs the built command under a host that a small preloaded script has changed.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { platter } from "../../support/cli.ts";
import { desk, simhTape, tapeItems } from "./support.ts";

const RECORDS = Array.from({ length: 1500 }, (_, number) => `RECORD ${number}\n`).join("");

function runUnder(script: string, ...args: string[]) {
  const preload = `import fs from "node:fs"; ${script}`;
  const flags = ["--import", `data:text/javascript,${encodeURIComponent(preload)}`];
  return spawnSync(process.execPath, [...flags, "dist/bin/platter.js", ...args], { encoding: "utf8" });
}

/** The signal comes with the Nth write to a file. An import writes its lock, its journal, its mark and then pages. */
const signalAt = (signal: string, nth: number) => `
  let [count, real] = [0, fs.writeSync];
  fs.writeSync = (...given) => {
    if (given[0] > 2 && ++count === ${nth}) process.kill(process.pid, "${signal}");
    return real(...given);
  };`;

describe.skipIf(process.platform === "win32").each(["SIGINT", "SIGTERM"])("%s", (signal) => {
  it.each([
    [1, 0],
    [2, 1500],
    [4, 1500],
  ])("at write %i of an import leaves %i records, and no other file", async (nth, count) => {
    const { at, put, volume } = await desk();
    const done = runUnder(signalAt(signal, nth), "import", volume, "--file", "NEW", "--from", put("r.txt", RECORDS));
    expect([done.signal, readdirSync(at())]).toEqual([signal, ["r.txt", "work.img"]]);
    const { stdout } = await platter("extract", volume, "--file", "NEW", "--format", "text");
    expect(stdout.split("\n").length - 1).toBe(count);
    expect((await platter("validate", volume)).stdout).toContain("no findings");
  });

  it("lets a new output be finished", async () => {
    const { at } = await desk();
    const done = runUnder(signalAt(signal, 2), "image", "samples/bank.imd", "-o", at("bank.img"));
    expect([done.signal, readdirSync(at())]).toEqual([signal, ["bank.img", "work.img"]]);
    expect(readFileSync(at("bank.img")).equals(readFileSync("samples/bank.img"))).toBe(true);
  });
});

it("a torn image is refused by writers, and copied without its mark on request", async () => {
  const { at, put, volume } = await desk();
  const size = readFileSync(volume).length;
  runUnder(signalAt("SIGKILL", 4), "import", volume, "--file", "NEW", "--from", put("r.txt", RECORDS));
  const copy = put("copy.img", readFileSync(volume));
  expect((await platter("validate", copy)).stdout).toContain("container.unfinished-write");
  expect((await platter("rm", copy, "--file", "NEW")).stderr).toContain("was cut short");
  const copied = await platter("image", copy, "-o", at("plain.img"));
  expect([copied.code, readFileSync(at("plain.img")).length]).toEqual([1, size]);
});

it.skipIf(process.platform !== "linux")("a large tape is closed before its replacement takes its name", async () => {
  const { put } = await desk();
  const items = tapeItems("ibm-labels.aws");
  const tape = put("large.tap", simhTape(items));
  await platter(
    "import",
    tape,
    "--file",
    "BULK",
    "--from",
    put("bulk.bin", new Uint8Array(3e6)),
    "--record-length",
    "100",
  );
  const likeWindows = `
    const [real, target] = [fs.renameSync, (fd) => fs.existsSync(fd) && fs.readlinkSync(fd)];
    fs.renameSync = (from, to) => {
      if (fs.readdirSync("/proc/self/fd").some((fd) => target("/proc/self/fd/" + fd) === to))
        throw Object.assign(new Error("EPERM"), { code: "EPERM", syscall: "rename" });
      real(from, to);
    };`;
  expect(runUnder(likeWindows, "rm", tape, "--file", "STAFF")).toMatchObject({ status: 0 });
  expect((await platter("ls", tape)).stdout).not.toContain("STAFF");
});

it("an output appears where hard links are refused", async () => {
  const { at } = await desk();
  const noLinks = `fs.linkSync = () => { throw Object.assign(new Error("EACCES"), { code: "EACCES", syscall: "link" }); };`;
  expect(runUnder(noLinks, "image", "samples/bank.imd", "-o", at("bank.img")).status).toBe(0);
  expect(readdirSync(at())).toEqual(["bank.img", "work.img"]);
});
