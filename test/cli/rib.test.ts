import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { platter, platterWith } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

it("prints hex, and names the provisional codes once", async () => {
  const { code, stdout, stderr } = await platter("rib", "BFSZ=256,IOA1=BUFF", "--symbol", "BUFF=0x1000");
  expect([code, stdout]).toEqual([0, "fe00040201000b03001000ff00\n"]);
  expect(stderr.match(/provisional/g)).toHaveLength(1);
});

it("takes a call from stdin, or as several words", async () => {
  const piped = await platterWith({ input: "IN RIB BFSZ=256,\n  WORK=NO\n" }, "rib", "-");
  expect(piped.stdout).toBe((await platter("rib", "RIB", "WORK=NO,", "BFSZ=256")).stdout);
  expect(piped.stdout).toContain("04020100310100");
});

it("writes a file that decode and encode give back, with a listing's codes", async () => {
  const path = scratch();
  writeFileSync(
    path("equ"),
    "\ufeffRB$STRT EQU X'AA00'\r\nRB$REND EQU X'BBBB'\r\nRB$RCSZ EQU X'2502',2\r\n",
    "utf16le",
  );
  const equates = ["--equates", path("equ")];
  expect(await platter("rib", "RCSZ=80", ...equates, "--strict", "-o", path("rib"))).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect(readFileSync(path("rib")).toString("hex")).toBe("aa0025020050bbbb");
  const decoded = await platter("decode", path("rib"), "--as", "os3.rib", ...equates);
  expect(decoded.json().macro).toBe("RIB RCSZ=80");
  expect((await platterWith({ input: decoded.stdout }, "encode", "-", "-o", "-")).bytes).toEqual(
    new Uint8Array(readFileSync(path("rib"))),
  );
});

it("refuses with nothing on stdout", async () => {
  expect(await platter("rib", "BFSZ=256", "--strict")).toMatchObject({ code: 1, stdout: "" });
  expect(await platter("rib", "IOA1=BUFF")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("BUFF is not defined"),
  });
  expect(await platter("rib", "IOA1=BUFF", "--symbol", "BUFF")).toMatchObject({ code: 2, stdout: "" });
  const encoded = await platterWith(
    { input: '{"BFSZ": 256}' },
    "encode",
    "-",
    "--as",
    "os3.rib",
    "--strict",
    "-o",
    "-",
  );
  expect(encoded).toMatchObject({ code: 1, stdout: "" });
});
