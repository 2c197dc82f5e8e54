import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/index.ts";
import { createVolume, Draft, imageBytes, importFile, openImage, openVolumes } from "../../../formats/index.ts";
import { openImageFile } from "../../../formats/media/host/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";

// Too long to be read at once, so that buffers are used again.
const lines = Array.from({ length: 30_000 }, (_, index) => `${index} ${"£-x".repeat(index % 3)}`.padStart(83, "."));

it.each(["aws", "simh"])("a long %s tape gives the same records streamed and kept", async (container) => {
  const { image } = createVolume({ system: "labelled-tape", name: "LONG" });
  const draft = new Draft(openImage(imageBytes(image, container)));
  importFile(draft, { name: "LINES", records: lines, recordLength: 83, blocking: 37 });
  const path = scratch()("long");
  writeFileSync(path, draft.toBytes());

  const { stdout } = await platter("extract", path, "--file", "LINES", "--format", "text");
  expect(stdout.split("\n")).toEqual([...lines, ""]);
  const tape = openImageFile(path);
  const kept = [...openVolumes(tape).records("LINES")];
  tape.close();
  expect(kept.map(({ bytes }) => ebcdic037.decode(bytes))).toEqual(lines);
});
