import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { contentsOf, imageBytes, openImage } from "../../../formats/media/index.ts";

it("opens a TPC file by its name though its start suits SIMH, and a SIMH file whatever its name", () => {
  const simh = readFileSync("samples/p800-disc.tap");
  const tpc = imageBytes(contentsOf(openImage(simh)), "tpc");
  expect([tpc, simh].map((bytes) => openImage(bytes, "backup.tpc").container.name)).toEqual(["tpc", "simh"]);
});
