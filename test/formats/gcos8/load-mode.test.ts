// DLDZ, in section 2.3.2.1.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { HostError, packings } from "../../../codecs/index.ts";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { Draft, imageBytes, openImage } from "../../../formats/index.ts";
import { itemsOf } from "../../../formats/media/blocks.ts";
import { editImageFiles } from "../../../formats/media/host/index.ts";
import { TAPE_MARK, type Tape, type TapeItem } from "../../../formats/media/index.ts";
import { scratch } from "../../support/files.ts";
import { blankJournal, counting, pack, site, statusOf, unpack, waiting, write } from "./support.ts";

const { orThrow } = gcos8;
const LOAD = { flags: { sequential: true, loadMode: true } };
const CLOSED = [TAPE_MARK, TAPE_MARK] as const;

const block = (word: number) => [word, 0, 0, 0, 0];
const tapeOf = (items: readonly TapeItem[], badBlocks?: Set<number>) =>
  new Draft(openImage(imageBytes({ kind: "tape", items, badBlocks })));
const itemsIn = (bytes: Uint8Array, packing?: string) =>
  [...itemsOf(openImage(bytes, "tape", { container: "simh" }) as Tape)].map((item) =>
    item === TAPE_MARK ? item : unpack(item, packing),
  );

it.each(packings.map(({ name }, index) => [name, index + 1] as const))(
  "fills a blank tape as %s, with %i control intervals in a buffer",
  (packing, intervalsPerBuffer) => {
    const image = tapeOf([]);
    const here = site({ packing }, { image });
    const user = here.user();
    expect(statusOf(user.open({ flags: { sequential: true } }))).toBe("1/6");
    const file = user.opened({ ...LOAD, intervalsPerBuffer });
    for (const reply of [file.get(0), file.get(1, "update")])
      expect(reply).toMatchObject({ cause: "no such control interval" });
    for (const interval of counting(8)) {
      write(file, interval, 10 + interval);
      if (interval === 3) user.commit();
    }
    write(file, 5, 99);
    expect([file.intervals, user.information().lastInterval, orThrow(file.get(6)).words]).toEqual([8, 7, block(16)]);
    here.finish();
    expect(itemsIn(image.toBytes(), packing)).toEqual([...[10, 11, 12, 13, 14, 99, 16, 17].map(block), ...CLOSED]);
  },
);

it("adds after the last block, keeps earlier changes and marks, and only in load mode", () => {
  const image = tapeOf([pack(block(1)), TAPE_MARK, pack(block(2)), TAPE_MARK]);
  const here = site({}, { image });
  expect(
    here
      .user()
      .opened({ flags: { sequential: true } })
      .get(2, "update"),
  ).toMatchObject({ cause: "no such control interval" });
  const file = here.user().opened(LOAD);
  write(file, 0, 7);
  write(file, 2, 3);
  here.finish();
  expect(itemsIn(image.toBytes())).toEqual([block(7), TAPE_MARK, block(2), block(3), TAPE_MARK]);
});

it.each([
  ["a bad block", tapeOf([pack(block(1)), pack(block(2)), ...CLOSED], new Set([1]))],
  [
    "a cut block",
    new Draft(
      openImage(
        tapeOf([pack(block(1)), pack(block(2))])
          .toBytes()
          .slice(0, -9),
        "cut",
        { container: "simh" },
      ),
    ),
  ],
])("does not rewrite a tape with %s", (_, image) => {
  const [before, here] = [image.toBytes(), site({}, { image })];
  const file = here.user().opened(LOAD);
  expect(file.get(file.intervals, "update")).toMatchObject({ message: expect.stringContaining("cannot grow") });
  here.finish();
  expect(image.toBytes()).toEqual(before);
});

it("adds a control interval once, though two processes ask for it", () => {
  const image = tapeOf(CLOSED);
  const here = site({}, { image });
  const [one, two] = [here.user(), here.user()].map((user) => {
    orThrow(user.reserve({ reservationType: "exclusive intervals", timer: 64_000 }));
    return { ...user, file: user.opened(LOAD) };
  });
  write(one.file, 0, 7);
  const second = waiting(two.file.get(0, "update"));
  one.commit();
  expect([second.outcome, two.file.intervals]).toMatchObject([{ words: block(7) }, 1]);
  here.finish();
  expect(itemsIn(image.toBytes())).toEqual([block(7), ...CLOSED]);
});

it("grows both copies, and the after journal redoes the load", () => {
  const [image, duplicate, backup] = [tapeOf([]), tapeOf([]), tapeOf([])];
  const [beforeJournal, afterJournal] = [blankJournal(), blankJournal()];
  const here = site({ beforeJournal, afterJournal }, { image, duplicate });
  const user = here.user();
  orThrow(user.reserve({ flags: { duplicated: true, beforeJournal: true, afterJournal: true } }));
  const file = user.opened({ ...LOAD, buffers: 2 });
  // The first stays locked, and so is written last.
  orThrow(file.get(0, "update"));
  for (const interval of [1, 2, 3]) write(file, interval, interval);
  here.finish();
  gcos8.applyJournal(gcos8.readJournal(afterJournal), backup);
  for (const copy of [image, duplicate, backup])
    expect(itemsIn(copy.toBytes())).toEqual([...counting(4).map(block), ...CLOSED]);
  gcos8.applyJournal(gcos8.readJournal(beforeJournal), image);
  expect(itemsIn(image.toBytes())).toEqual([...[0, 0, 0, 0].map(block), ...CLOSED]);
});

it("takes a copy that missed a load for defective, and never mixes the two", () => {
  const [image, duplicate] = [tapeOf([pack(block(1))]), tapeOf([pack(block(1))])];
  const here = site({}, { image, duplicate });
  const user = here.user();
  orThrow(user.reserve());
  const alone = user.opened(LOAD);
  write(alone, 1, 2);
  [user.process.close(alone), user.process.removeFile(user.ids)].forEach(orThrow);
  const both = user.opened(LOAD);
  expect(both.get(2, "update")).toMatchObject({ message: expect.stringContaining("copies differ") });
  write(both, 1, 3);
  user.commit();
  expect(user.information().attributes.copyBDefective).toBe(true);
  here.finish();
  expect([image, duplicate].map((copy) => itemsIn(copy.toBytes()))).toEqual([[block(1), block(3)], [block(1)]]);
});

it("does not grow when no buffer can be freed", () => {
  const image = tapeOf([pack(block(1)), ...CLOSED]);
  const here = site({}, { image });
  const file = here.user().opened(LOAD);
  write(file, 0, 7);
  image.payload.onWrite = () => {
    throw new HostError("the drive is broken");
  };
  expect([statusOf(file.get(1, "update")), file.intervals]).toEqual(["2/12", 1]);
  image.payload.onWrite = undefined;
  here.finish();
});

it("saves the tape at each flush", () => {
  const path = scratch()("out.tap");
  writeFileSync(path, tapeOf(CLOSED).toBytes());
  const edit = editImageFiles([path], { container: "simh" });
  const here = site({ save: () => edit.flush() }, { image: edit.drafts[0] });
  const user = here.user();
  const file = user.opened(LOAD);
  for (const interval of counting(3)) {
    write(file, interval, interval);
    user.commit();
    expect(itemsIn(readFileSync(path))).toEqual([...counting(interval + 1).map(block), ...CLOSED]);
  }
  here.finish();
  edit.close();
});
