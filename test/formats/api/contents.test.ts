import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import {
  createVolume,
  diff,
  Draft,
  grep,
  imageBytes,
  importFile,
  openImage,
  openVolumes,
} from "../../../formats/index.ts";
import { itemsOf } from "../../../formats/media/blocks.ts";
import { TAPE_MARK, type Tape } from "../../../formats/media/medium.ts";
import { reportPage } from "../../../viewer/report/report-page.ts";

const TAPES = readdirSync("samples").filter((name) => /\.(tap|aws|het)$/.test(name));

describe.each(TAPES)("%s", (name) => {
  const tape = openImage(readFileSync(`samples/${name}`)) as Tape;
  const volumes = openVolumes(tape);
  const withLetter = (text: string) => {
    const items = [...itemsOf(tape), volumes.charsetOf().encode(text.padEnd(80)), TAPE_MARK, TAPE_MARK] as const;
    return openImage(imageBytes({ kind: "tape", items }, "simh"));
  };

  it("has no tape file that its system leaves out", () => {
    expect(reportPage(tape).files).toEqual(volumes.files.map(({ name }) => name));
  });

  it("gives a tape file beyond its end to grep, diff and the report alike", () => {
    const [one, other] = [withLetter("AN OLDER LETTER"), withLetter("ANOTHER LETTER")];
    const search = grep(one, { text: "OLDER LETTER" });
    const found = [...search.matches()].map(({ file }) => file);
    expect([search.volumes.system, found]).toEqual([volumes.system, [`tape-file-${tape.tapeFiles.length + 1}`]]);
    expect(diff(one, other).files.map(({ name }) => name)).toEqual(found);
    expect(reportPage(one).files).toContain(found[0]);
  });
});

it("searches blocks that share a tape file with the volume's label", () => {
  const [label] = itemsOf(openImage(readFileSync("samples/ansi-labels.tap")) as Tape);
  const items = [label, Buffer.from("A LETTER".padEnd(80)), TAPE_MARK, TAPE_MARK] as const;
  const search = grep(openImage(imageBytes({ kind: "tape", items }, "simh")), { text: "LETTER" });
  expect([search.volumes.system, ...search.matches()]).toMatchObject([
    "labelled-tape",
    { file: "tape-file-1", record: 2 },
  ]);
});

it.each(["gcos8", "labelled-tape", "os3"])("a new %s tape has nothing but its labels, and then its file", (system) => {
  const draft = new Draft(openImage(imageBytes(createVolume({ system, device: "tape", name: "REEL" }).image, "simh")));
  expect(reportPage(draft.medium).files).toEqual([]);
  importFile(draft, { name: "NOTES", records: [new Uint8Array(80).fill(0x40)] });
  expect(reportPage(openImage(draft.toBytes())).files).toEqual(["NOTES"]);
});

it("takes labels after a dump for no data", () => {
  const tape = openImage(readFileSync("samples/os3-dump.tap")) as Tape;
  const blocks = [...itemsOf(tape)].filter((item) => item !== TAPE_MARK);
  const items = [...blocks, TAPE_MARK, ebcdic037.encode("EOF1".padEnd(80)), TAPE_MARK, TAPE_MARK] as const;
  expect(diff(tape, openImage(imageBytes({ kind: "tape", items }, "simh"))).isSame).toBe(true);
});
