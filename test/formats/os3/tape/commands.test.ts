import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openImage, openVolumes } from "../../../../formats/index.ts";
import { editImageFiles } from "../../../../formats/media/host/index.ts";
import { platter } from "../../../support/cli.ts";
import { hasProgram, scratch } from "../../../support/files.ts";
import { hasShared, sharedBytes } from "../../../support/shared.ts";
import { opened, write } from "../engine/support.ts";

const LINES = ["ALPHA", "BRAVO CHARLIE", "DELTA"];
const TEXT = `${LINES.join("\n")}\n`;

async function run(...args: string[]) {
  const result = await platter(...args);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

async function newTape(name: string, ...flags: string[]) {
  const at = scratch();
  writeFileSync(at("in.txt"), TEXT);
  await run("create", "--system", "os3", "--device", "tape", "--name", "VOL001", "-o", at(name), ...flags);
  return { at, tape: at(name) };
}

it.each([[[]], [["--system", "os3"]]])("every command works on a numbered tape, given %j", async (system) => {
  const { at, tape } = await newTape("x.tap", "--block-numbers", "yes");
  await run("import", tape, "--file", "DATA", "--from", at("in.txt"), "--rcfm", "VARBLK", ...system);
  expect((await run("ls", tape, "--json", ...system)).json().files).toMatchObject([
    { name: "DATA", organisation: "VB" },
  ]);
  expect((await run("extract", tape, "--file", "DATA", "--format", "text", ...system)).stdout).toBe(TEXT);
  expect((await run("validate", tape, "--json", ...system)).json().findings).toEqual([]);
  await run("identify", tape, ...system);
  await run("repair", tape, "-o", at("mended.tap"), ...system);
  writeFileSync(at("x.json"), (await run("decode", tape, ...system)).stdout);
  await run("encode", at("x.json"), "-o", at("again.tap"));
  expect(readFileSync(at("again.tap"))).toEqual(readFileSync(tape));
  await run("rm", tape, "--file", "DATA", ...system);
  expect((await run("ls", tape, "--json", ...system)).json().files).toEqual([]);
});

describe.skipIf(!hasProgram("hetget"))("Hercules", () => {
  it.each(["FIXUNB,RCSZ=20", "FIXBLK,RCSZ=20,BFSZ=40", "VARUNB", "VARBLK,BFSZ=32", "UNDEF"])(
    "reads RCFM=%s",
    async (format) => {
      const { at, tape } = await newTape("x.aws");
      await run("import", tape, "--file", "FIRST", "--from", at("in.txt"), "--system", "os3");
      const edit = editImageFiles([tape]);
      write(
        opened({ device: "tape", volumes: edit.drafts, file: "SECOND" }, `FILABL=STD,TYPEFLE=OUTPUT,RCFM=${format}`),
        LINES,
      );
      edit.flush();
      edit.close();
      expect(execFileSync("hetmap", [tape], { stdio: "pipe" }).toString()).toMatch(/VOL001[^]*FIRST[^]*SECOND/);
      for (const file of ["1", "2"]) {
        execFileSync("hetget", ["-a", "-s", tape, at(`out${file}`), file], { stdio: "pipe" });
        expect(readFileSync(at(`out${file}`), "latin1")).toBe(TEXT);
      }
    },
  );
});

describe.skipIf(!hasShared)("tapes from other systems", () => {
  it.each(["xmi-test_tape.aws", "readtape-ansi-1600bpi.tap"])(
    "%s reads alike through the engine and extract",
    (name) => {
      const medium = openImage(sharedBytes(`media/${name}`));
      const volumes = openVolumes(medium);
      const [file] = volumes.files;
      const input = opened({ device: "tape", volumes: medium }, "FILABL=STD");
      expect(Array.from(input.records(), (record) => input.textOf(record))).toEqual(
        Array.from(volumes.records(file), ({ bytes }) => volumes.charsetOf(file).decode(bytes)),
      );
    },
  );
});
