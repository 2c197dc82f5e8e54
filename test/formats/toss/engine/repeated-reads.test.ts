import { expect, test } from "vitest";
import { Draft, imageBytes, importFile, openImage } from "../../../../formats/index.ts";
import { checkVolumes, createVolume, Engine, orThrow } from "../../../../formats/toss/index.ts";

// Enough reads between changes that the index makes a table of hints, and enough keys that some hints are wrong.
const COUNT = 6000;
const keyOf = (serial: number) => String(serial * 7919).padStart(9, "0");
const recordOf = (serial: number) => `${keyOf(serial)} ${String(serial).padStart(6)}`;
const serials = Array.from({ length: COUNT }, (_, serial) => serial);

function volume(): Draft {
  const draft = new Draft(openImage(imageBytes(createVolume({ device: "PTS6791", name: "WORK" }))));
  importFile(draft, { name: "STOCK", organisation: "E", records: serials.map(recordOf), keys: ["0:9"] });
  return draft;
}

function open(draft: Draft) {
  const { file } = orThrow(new Engine(draft).task().open("STOCK", "INOUT"));
  const read = (serial: number) => {
    const outcome = file.readIndexed(keyOf(serial));
    return outcome.ok ? new TextDecoder().decode(outcome.record) : outcome.condition;
  };
  return { file, read };
}

test("reads stay right when they are repeated, before and after changes", () => {
  const draft = volume();
  const { file, read } = open(draft);
  expect(serials.map(read)).toEqual(serials.map(recordOf));
  expect(new Set(serials.map((serial) => read(COUNT + serial)))).toEqual(new Set(["key not found"]));
  orThrow(file.discardIndexed(keyOf(5)));
  orThrow(file.writeIndexed(recordOf(COUNT)));
  expect(serials.map(read)).toEqual(serials.map((serial) => (serial === 5 ? "key not found" : recordOf(serial))));
  expect(read(COUNT)).toBe(recordOf(COUNT));
  orThrow(file.close());
  expect(checkVolumes([draft])).toEqual([]);
});

test("an entry whose record has another key is reported, however many reads came before", () => {
  const draft = volume();
  const last = COUNT - 1;
  draft.payload.write(Buffer.from(draft.toBytes()).indexOf(recordOf(last)), Buffer.from("X"));
  const { read } = open(draft);
  expect(serials.map(read)).toEqual([...serials.slice(0, last).map(recordOf), "index block corrupt"]);
});
