import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HostError, packings } from "../../../codecs/index.ts";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { Draft, imageBytes, openImage } from "../../../formats/index.ts";
import { editImageFiles } from "../../../formats/media/host/index.ts";
import { TAPE_MARK } from "../../../formats/media/index.ts";
import { scratch } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";
import { blankJournal, counting, flatDraft, numberedFile, pack, site, SIZE } from "./support.ts";
import { statusOf, unpack, waiting, write } from "./support.ts";

const { orThrow } = gcos8;
const JOURNALLED = { flags: { beforeJournal: true, afterJournal: true } };

function breakDown(): never {
  throw new HostError("the disc is broken");
}

describe("the buffers of a file set", () => {
  it("hold changes until the least recently used is evicted", () => {
    const here = site();
    const file = here.user().opened({ buffers: 2 });
    write(file, 0, 100);
    write(file, 1, 101);
    write(file, 0, 102);
    expect(here.words()).toEqual(counting(50));
    orThrow(file.get(2));
    expect(here.words()).toEqual(counting(50).with(SIZE, 101));
    here.finish();
    expect(here.words()).toEqual(counting(50).with(SIZE, 101).with(0, 102));
  });

  it("are locked within DMLK, however many control intervals each holds (2.3.2.1)", () => {
    const here = site();
    const file = here.user().opened({ buffers: 3, mostLocked: 2, intervalsPerBuffer: 3 });
    for (const interval of [0, 2, 9]) orThrow(file.get(interval));
    expect(file.get(3)).toMatchObject({ cause: "too many buffers locked" });
    orThrow(file.unlock(9));
    orThrow(file.get(3));
    expect(here.engine.pools).toMatchObject([{ bufferSize: 3 * SIZE, reserved: 3, filled: 3, locked: 2 }]);
    here.finish();
  });

  it("refuse a wrong number, a change with no lock, and words that do not fit", () => {
    const here = site();
    const file = here.user().opened({ buffers: 2 });
    [file.get(0), file.get(1, "update")].forEach(orThrow);
    for (const reply of [file.get(10), file.get(-1), file.get(0.5)]) {
      expect(reply).toMatchObject({ cause: "no such control interval" });
    }
    for (const reply of [file.change(0, [1]), file.unlock(5)]) {
      expect(reply).toMatchObject({ cause: "control interval not locked" });
    }
    for (const reply of [file.change(1, [1, 2], 4), file.change(1, [1, 2 ** 36]), file.change(1, [1], -1)]) {
      expect(reply).toMatchObject({ cause: "words do not fit" });
    }
    here.finish();
    expect(here.words()).toEqual(counting(50));
  });

  it("are shared by its members, and go back with the last (2.3.2.1, 2.4.2.1)", () => {
    const here = site();
    const { process, opened, open } = here.user();
    const [other, flags] = [numberedFile(), { inFileSet: true }];
    process.allocate({ fileCode: "OTHER", image: other });
    const first = opened({ flags, buffers: 1 });
    expect(statusOf(open({ fileCode: "OTHER", flags, fileSet: first.fileSet, level: "system" }))).toBe("1/5");
    const second = opened({ fileCode: "OTHER", flags, fileSet: first.fileSet });
    write(second, 0, 7);
    orThrow(first.get(0));
    expect([second.fileSet, unpack(other.toBytes())[0]]).toEqual([first.fileSet, 7]);
    orThrow(process.close(first));
    expect(here.engine.pools).toMatchObject([{ reserved: 1, filled: 0 }]);
    orThrow(process.close(second));
    expect(here.engine.pools).toEqual([]);
    here.finish();
  });

  it("can be deferred, only ever rise, and are waited for in order (2.3.2.1, 2.5.2, 2.5.3)", () => {
    const here = site();
    const [one, two, three] = [here.user(), here.user(), here.user()];
    orThrow(one.pool({ minimumBuffers: 1 }));
    const file = one.opened({ flags: { deferBuffers: true }, buffers: 2 });
    const counts = () => here.engine.pools.flatMap(({ created, reserved }) => [created, reserved]);
    expect(counts()).toEqual([1, 0]);
    orThrow(file.get(0));
    expect(counts()).toEqual([2, 2]);
    for (const buffers of [3, 1]) orThrow(one.process.reserveBuffers({ fileSet: file.fileSet, buffers }));
    expect(counts()).toEqual([3, 3]);
    const replies = [two.open({ buffers: 4 }), three.open({ buffers: 1 })].map(waiting);
    orThrow(one.process.removeBuffers({ fileSet: file.fileSet }));
    expect(replies.map(({ outcome }) => statusOf(outcome))).toEqual(["0/0", "waiting"]);
    here.clock.advance(10_000);
    expect(statusOf(replies[1].outcome)).toBe("2/11");
    expect(statusOf(three.process.setIntervalRange({ fileCode: "MASTER" }))).toBe("2/6");
    here.finish();
  });
});

it.each([
  [{ buffers: 2, mostLocked: 1 }, { buffers: 4 }, [4, 1]],
  [{ buffers: 3, mostLocked: 2 }, { buffers: 2, mostLocked: 1 }, [3, 2]],
  [{ buffers: 3, mostLocked: 1 }, { mostLocked: 2 }, [3, 2]],
  [{ buffers: 2 }, { buffers: 4 }, [4, 4]],
])("takes only the greater counts: %j, then %j (2.5.2)", (first, second, counts) => {
  const here = site();
  const user = here.user();
  orThrow(user.process.reserveBuffers({ fileSet: user.opened(first).fileSet, ...second }));
  const { buffers, mostLocked } = user.information();
  expect([buffers, mostLocked]).toEqual(counts);
  here.finish();
});

describe("journals", () => {
  it("take a before image ahead of each write, and after images when asked (2.2.1, 2.6.2)", () => {
    const [beforeJournal, afterJournal] = [blankJournal(), blankJournal()];
    const here = site({ beforeJournal, afterJournal });
    const user = here.user();
    orThrow(user.reserve(JOURNALLED));
    write(user.opened(), 1, 99);
    const seen: number[] = [];
    here.image.payload.onWrite = () => void seen.push(gcos8.readJournal(beforeJournal).length);
    orThrow(user.process.globalFlush());
    const entry = { uniqueFileId: user.ids.uniqueFileId, interval: 1 };
    expect(gcos8.readJournal(beforeJournal)).toEqual([{ ...entry, kind: "before", words: [5, 6, 7, 8, 9] }]);
    expect([seen, gcos8.readJournal(afterJournal)]).toEqual([[1], []]);
    orThrow(user.process.globalFlush({ flags: { journalAfterImages: true } }));
    expect(gcos8.readJournal(afterJournal)).toEqual([{ ...entry, kind: "after", words: [99, 6, 7, 8, 9] }]);
    here.finish();
  });

  it("stop a write for which they have no room, and keep the file open", () => {
    const here = site({ beforeJournal: blankJournal(40) });
    const user = here.user();
    orThrow(user.reserve({ flags: { beforeJournal: true } }));
    const file = user.opened();
    write(file, 1, 99);
    expect(user.process.close(file)).toMatchObject({
      condition: "I/O error",
      message: expect.stringContaining("full"),
    });
    expect([here.words(), user.information().usage.hadError]).toEqual([counting(50), true]);
    expect(orThrow(file.get(1)).words[0]).toBe(99);
  });

  it("are refused if they are something else, cut short, or of a later version", () => {
    const start = (bytes: Uint8Array) => () => new gcos8.GlobalDataManagement({ afterJournal: flatDraft(bytes) });
    expect(start(pack(counting(50)))).toThrow('offset 0 does not start with "JRNL"');
    expect(start(gcos8.journalHeader.encode({ kind: "after", length: 5 }))).toThrow("is cut short");
    expect(start(gcos8.journalHeader.encode({ version: 2 }))).toThrow("has version 2, and only version 1 can be read");
  });

  it("are saved with the data by the safe write, and added to by a later run", () => {
    const path = scratch();
    writeFileSync(path("data"), numberedFile().toBytes());
    writeFileSync(path("journal"), new Uint8Array(2000));
    for (const word of [70, 71]) {
      const edit = editImageFiles([path("data"), path("journal")], { container: "flat" });
      const [image, journal] = edit.drafts;
      const user = site({ beforeJournal: journal, afterJournal: journal, save: () => edit.flush() }, { image }).user();
      orThrow(user.reserve(JOURNALLED));
      const file = user.opened();
      write(file, 0, word);
      orThrow(user.process.globalFlush({ flags: { journalAfterImages: true } }));
      // Evicted but never flushed, as if the process had died.
      write(file, 1, 13);
      write(file, 2, 13);
      edit.close();
    }
    expect(unpack(readFileSync(path("data")))).toEqual(counting(50).with(0, 71));
    const entries = gcos8.readJournal(flatDraft(readFileSync(path("journal"))));
    expect(entries.map(({ kind, words }) => `${kind} ${words[0]}`)).toEqual([
      "before 0",
      "after 70",
      "before 70",
      "after 71",
    ]);
    expect(() => gcos8.applyJournal(entries, numberedFile())).toThrow("several files or kinds");
  });
});

it("reports a failed save, and can try again", () => {
  let save: () => void = breakDown;
  const here = site({ save: () => save() });
  const { process, opened } = here.user();
  const file = opened();
  expect(statusOf(process.close(file))).toBe("2/12");
  save = () => undefined;
  orThrow(process.close(file));
  here.finish();
});

it("writes both copies of a duplicated file, and goes on with one (2.2.1)", () => {
  const duplicate = numberedFile();
  const here = site({}, { duplicate });
  const user = here.user();
  const file = user.opened();
  write(file, 0, 70);
  user.commit();
  here.image.payload.onWrite = breakDown;
  write(file, 0, 71);
  write(file, 1, 72);
  expect(orThrow(file.get(0)).words[0]).toBe(71);
  expect([here.words()[0], unpack(duplicate.toBytes())[SIZE]]).toEqual([70, 72]);
  expect(user.information().attributes).toMatchObject({
    duplicated: true,
    copyADefective: true,
    copyBDefective: false,
  });
  here.finish();
});

it("never reads a copy that missed a write, even after the file has been closed", () => {
  const here = site({}, { duplicate: numberedFile() });
  const user = here.user();
  const file = user.opened();
  here.image.payload.onWrite = breakDown;
  write(file, 0, 70);
  orThrow(user.process.close(file));
  expect(orThrow(user.opened().get(0)).words[0]).toBe(70);
  here.finish();
});

it("reads a tape block by block, but never a bad one", () => {
  const items = [...[1, 2, 3].map((word) => pack(counting(SIZE).fill(word))), TAPE_MARK] as const;
  const medium = openImage(imageBytes({ kind: "tape", items, badBlocks: new Set([1]) }));
  const reader = site({}, { image: medium }).user();
  expect([reader.open(), reader.open({ flags: { sequential: true, loadMode: true } })].map(statusOf)).toEqual([
    "2/1",
    "1/10",
  ]);
  const image = new Draft(medium);
  const here = site({}, { image });
  const user = here.user();
  const file = user.opened({ flags: { sequential: true, loadMode: true } });
  expect(file.get(1)).toMatchObject({ cause: "control interval unreadable" });
  write(file, 2, 9);
  expect(user.information()).toMatchObject({
    usage: { atEndOfVolume: true },
    attributes: { onTape: true },
    lastInterval: 2,
  });
  here.finish();
  expect(unpack(openImage(image.toBytes()).payload.read(46, 23))).toEqual([9, 3, 3, 3, 3]);
});

it.each(counting(12))("agrees with a plain array over random work by three processes (seed %i)", (seed) => {
  const random = seeded(seed);
  const { name: packing } = packings[seed % packings.length];
  const [beforeJournal, afterJournal] = [blankJournal(60_000), blankJournal(60_000)];
  const here = site({ packing, beforeJournal, afterJournal, bufferWait: 50 });
  const model = counting(50);
  const perBuffer = 1 + (seed % 4);
  const users = counting(3).map(() => ({
    ...here.user(),
    file: undefined as gcos8.BufferedFile | undefined,
    pending: undefined as gcos8.Waiting | undefined,
  }));
  orThrow(users[0].pool({ maximumBuffers: 5, bufferSize: perBuffer * SIZE }));
  for (const user of users)
    orThrow(user.reserve({ ...JOURNALLED, reservationType: "shared and exclusive intervals", timer: 3200 }));
  let changes = 0;

  function work(user: (typeof users)[number]): gcos8.Reply {
    const { process, file } = user;
    const [choice, interval] = [random.below(20), random.below(10)];
    if (file === undefined) {
      const reply = user.open({
        flags: { deferBuffers: true },
        buffers: 1 + random.below(3),
        intervalsPerBuffer: perBuffer,
      });
      user.file = orThrow(reply).file;
      return reply;
    }
    if (choice === 0) user.file = undefined;
    if (choice === 0) return orThrow(random.below(2) === 0 ? process.close(file) : process.globalClose());
    if (choice === 1) return orThrow(process.hereIGo());
    if (choice < 5) return user.commit();
    const reply = file.get(interval, choice < 13 ? "update" : "read");
    if (!reply.ok) return reply;
    expect(reply.words).toEqual(model.slice(interval * SIZE, (interval + 1) * SIZE));
    if (choice < 13) {
      const [at, word] = [random.below(SIZE), random.below(2 ** 18) * 2 ** 18 + changes++];
      orThrow(file.change(interval, [word], at));
      model[interval * SIZE + at] = word;
    }
    return choice % 4 === 0 ? reply : file.unlock(interval);
  }

  for (let step = 0; step < 600; step++) {
    const user = random.pick(users);
    if (user.pending !== undefined && user.pending.outcome === undefined) here.clock.advance(10);
    else {
      const reply = work(user);
      expect(["0/0", "2/0", "waiting"]).toContain(statusOf(reply));
      user.pending = reply.condition === "waiting" ? reply : undefined;
    }
    const [{ locked, filled, reserved, created, maximum }] = here.engine.pools;
    const counts = [locked, filled, reserved, created, maximum];
    expect(counts).toEqual(counts.toSorted((left, right) => left - right));
  }
  here.finish();
  expect(changes).toBeGreaterThan(30);
  expect(here.words()).toEqual(model);

  const backup = numberedFile(10, packing);
  gcos8.applyJournal(gcos8.readJournal(afterJournal), backup, packing);
  expect(unpack(backup.toBytes(), packing)).toEqual(model);
  gcos8.applyJournal(gcos8.readJournal(beforeJournal), here.image, packing);
  expect(here.words()).toEqual(counting(50));
});
