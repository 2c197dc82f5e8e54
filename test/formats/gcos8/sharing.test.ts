import { describe, expect, it } from "vitest";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { numberedFile, site, SIZE, statusOf, waiting, write, type Site } from "./support.ts";

const { orThrow } = gcos8;
const SECOND = 64_000;
const BOTH = "shared and exclusive intervals";

function twoUsers(here: Site, reservationType: gcos8.ReservationType) {
  return [here.user(), here.user()].map((user) => {
    orThrow(user.reserve({ reservationType, timer: SECOND }));
    return { ...user, file: user.opened({ buffers: 3 }) };
  });
}

describe("reservations", () => {
  const types = ["none", "exclusive file", "shared file", BOTH, "shared intervals", "exclusive intervals"] as const;
  // y: granted. w: waits. c: the attributes conflict.
  const table = ["yccccc", "cwwwww", "cwywyw", "cwwyyy", "cwyyyy", "cwwyyy"];

  it.each(types)("beside one of type %s", (held) => {
    const row = types.map((reservationType) => {
      const here = site();
      orThrow(here.user().reserve({ reservationType: held }));
      const status = statusOf(here.user().reserve({ reservationType, timer: SECOND }));
      here.finish();
      return { "0/0": "y", waiting: "w", "1/11": "c" }[status];
    });
    expect(row.join("")).toBe(table[types.indexOf(held)]);
  });

  it("are counted, queue in order, and time out to the tick (2.2.2, 2.2.3)", async () => {
    const here = site();
    const [holder, hasty, first, second] = [here.user(), here.user(), here.user(), here.user()];
    const exclusive = { reservationType: "exclusive file", timer: SECOND } as const;
    [1, 2].forEach(() => orThrow(holder.reserve(exclusive)));
    const block = gcos8.frcb.encode({ ...hasty.ids, ...exclusive, flags: { sharable: true }, timer: 96 });
    const replies = [hasty.process.call("DRSF", block), first.reserve(exclusive), second.reserve(exclusive)].map(
      waiting,
    );
    const statuses = () => replies.map(({ outcome }) => statusOf(outcome)).join(" ");
    expect(statusOf(first.open())).toBe("1/14");
    here.clock.advance(95 / 64);
    orThrow(holder.process.removeFile(holder.ids));
    expect(statuses()).toBe("waiting waiting waiting");
    here.clock.advance(1 / 64);
    expect(await gcos8.settled(replies[0])).toMatchObject({ cause: "timer ran out" });
    expect(gcos8.frcb.decode(block)).toMatchObject({
      immediateStatus: { major: 2, minor: 0 },
      originalStatus: { major: 64 },
    });
    orThrow(holder.process.removeFile(holder.ids));
    expect(statuses()).toBe("2/0 0/0 waiting");
    orThrow(first.process.terminate());
    expect(statuses()).toBe("2/0 0/0 0/0");
    here.finish();
  });

  it("run on the host's clock by default", async () => {
    const here = site({ clock: undefined });
    const unsharable = { reservationType: "shared file", flags: { sharable: false }, timer: 64 } as const;
    orThrow(here.user().reserve(unsharable));
    expect(await gcos8.settled(here.user().reserve(unsharable))).toMatchObject({ cause: "timer ran out" });
    here.finish();
  });

  it("are released at a commitment point, and taken again by the next access (2.6.2)", () => {
    const here = site();
    const [one, two] = [here.user(), here.user()];
    orThrow(one.reserve({ reservationType: "exclusive file", timer: SECOND }));
    const file = one.opened();
    const queued = waiting(two.reserve({ reservationType: "exclusive file", timer: SECOND }));
    orThrow(one.process.globalFlush());
    expect(queued.outcome).toBeUndefined();
    one.commit();
    expect(statusOf(queued.outcome)).toBe("0/0");
    const read = waiting(file.get(0));
    write(two.opened(), 0, 77);
    two.commit();
    expect(read.outcome).toMatchObject({ words: [77, 1, 2, 3, 4] });
    here.finish();
  });

  it("are made by Open for a file with no protection, and count as any other (2.2.2, 2.2.3)", () => {
    const here = site();
    const { process, ids, opened, reserve } = here.user();
    const remove = () => process.removeFile(ids);
    const file = opened();
    const replies = [remove(), reserve(), remove(), process.close(file), remove(), remove()];
    expect(replies.map(statusOf)).toEqual(["2/10", "0/0", "0/0", "0/0", "0/0", "1/13"]);
    here.finish();
  });

  it("must come before the opening of a protected file (2.2.2)", () => {
    const here = site({}, { protected: true });
    const user = here.user();
    expect([user.open(), user.reserve(), user.open()].map(statusOf)).toEqual(["1/10", "0/0", "0/0"]);
    here.finish();
  });
});

describe("control interval locks", () => {
  it("are shared by readers, last until a commitment point, and never deadlock", () => {
    const here = site();
    const [one, two] = twoUsers(here, BOTH);
    [one, two].forEach(({ file }) => orThrow(file.get(3)));
    const update = waiting(one.file.get(3, "update"));
    expect(two.file.get(3, "update")).toMatchObject({ condition: "error in another domain", cause: "deadlock" });
    orThrow(two.file.unlock(3));
    expect(update.outcome).toBeUndefined();
    two.commit();
    expect(statusOf(update.outcome)).toBe("0/0");
    here.finish();
  });

  it("cover only the range that was set (2.10.2)", () => {
    const here = site();
    const [one, two] = twoUsers(here, "exclusive intervals");
    orThrow(one.process.setIntervalRange({ fileCode: "MASTER", firstInterval: 4 }));
    const replies = [one.file.get(3), one.file.get(4), two.file.get(3), two.file.get(4)];
    expect(replies.map(statusOf)).toEqual(["0/0", "0/0", "0/0", "waiting"]);
    here.finish();
  });

  it.each(["shared file", "shared intervals"] as const)("do not let %s update", (type) => {
    const here = site();
    expect(statusOf(twoUsers(here, type)[0].file.get(0, "update"))).toBe("1/10");
    here.finish();
  });

  it("are not kept by a process whose file was closed while it waited", () => {
    const here = site();
    const [one, two] = [here.user(), here.user()];
    [one, two].forEach((user) => orThrow(user.reserve({ reservationType: "exclusive intervals", timer: SECOND })));
    const file = one.opened();
    orThrow(file.get(0));
    const read = waiting(two.opened({ level: "system" }).get(0));
    orThrow(one.process.globalClose({ level: "system" }));
    one.commit();
    expect([read.outcome, file.get(0)].map(statusOf)).toEqual(["1/7", "0/0"]);
    here.finish();
  });
});

describe("levels", () => {
  it.each([
    ["process", ["0/0", "1/12", "1/12"]],
    ["work station", ["0/0", "0/0", "1/12"]],
    ["system", ["0/0", "0/0", "0/0"]],
  ] as const)("decide who sees a pool of the %s (2.1.2)", (level, statuses) => {
    const here = site();
    const users = ["A", "A", "B"].map((workStation) => here.user(workStation));
    orThrow(users[0].pool({ level }));
    expect(users.map((user) => statusOf(user.reserve({ poolName: "POOL" })))).toEqual(statuses);
    here.finish();
    expect(here.engine.pools).toHaveLength(level === "process" ? 0 : 1);
  });

  it.each([
    ["process", "1/7 0/0 0/0 0/0 0/0"],
    ["work station", "0/0 0/0 1/7 0/0 0/0"],
    ["system", "0/0 0/0 0/0 0/0 1/7"],
  ] as const)("decide which files a global close at the %s level reaches (2.7.2)", (level, statuses) => {
    const here = site();
    const users = ["A", "A", "A", "B", "B"].map((workStation) => here.user(workStation));
    const levels = ["process", "process", "work station", "work station", "system"] as const;
    const files = users.map((user, index) => user.opened({ level: levels[index] }));
    orThrow(users[0].process.globalClose({ level }));
    expect(files.map((file) => statusOf(file.get(0))).join(" ")).toBe(statuses);
    here.finish();
  });
});

it("gives a file a pool with buffers of its size, or else a new one (2.3.2.1)", () => {
  const here = site();
  const user = here.user();
  orThrow(user.pool({ poolName: "LARGE", bufferSize: 2 * SIZE }));
  orThrow(user.pool({ poolName: "RIGHT" }));
  const poolFor = (intervalsPerBuffer: number) => {
    const file = user.opened({ intervalsPerBuffer });
    const { poolName } = user.information();
    orThrow(user.process.close(file));
    return poolName;
  };
  expect([1, 2, 3].map(poolFor)).toEqual(["RIGHT", "LARGE", expect.stringMatching(/^\.POOL/)]);
  here.finish();
});

it("counts opens (2.3.2.1, 2.4.2.1)", () => {
  const here = site();
  const { process, opened } = here.user();
  const file = opened();
  expect(opened({ intervalSize: 0 })).toBe(file);
  const replies = [process.close(file), file.get(0), process.close(file), file.get(0), process.close(file)];
  expect(replies.map(statusOf)).toEqual(["0/0", "0/0", "0/0", "1/7", "2/6"]);
  here.finish();
});

it("keeps a private pool for its own files (2.1.2, 2.1.3)", () => {
  const here = site();
  const user = here.user();
  orThrow(user.pool({ minimumBuffers: 2 }, [[...user.ids.uniqueFileId]]));
  user.process.allocate({ fileCode: "OTHER", image: numberedFile() });
  user.opened({ fileCode: "OTHER" });
  user.opened();
  expect(user.information().poolName).toBe("POOL");
  expect(here.engine.pools).toMatchObject([{ name: "POOL", created: 2, reserved: 1 }, { reserved: 1 }]);
  orThrow(user.process.globalClose());
  orThrow(user.process.deleteBufferPool({ poolName: "POOL", level: "system" }));
  expect(here.engine.pools).toEqual([]);
  here.finish();
});

it.each([
  [1, "I II III IV V"],
  [2, "II III IV"],
  [3, "I II III IV V"],
  [4, "II III IV"],
  [5, "I II III IV V"],
])("request type %i leaves the groups %s filled, its input among them (2.9.2)", (requestType, groups) => {
  const here = site();
  const user = here.user();
  orThrow(user.pool({ bufferSize: 2 * SIZE }));
  orThrow(user.reserve({ reservationType: BOTH, flags: { permanent: true } }));
  const { fileId, fileSet } = user.opened({
    flags: { inFileSet: true },
    buffers: 3,
    mostLocked: 2,
    intervalsPerBuffer: 2,
  });
  const { localFileId, uniqueFileId } = user.ids;
  const input = [{ fileCode: "MASTER" }, { localFileId }, { localFileId }, { uniqueFileId }, { uniqueFileId }];
  const { information } = orThrow(user.process.fileInformation({ requestType, ...input[requestType - 1] }));
  expect(information).toMatchObject({ ...user.ids, intervalSize: SIZE, intervalsPerBuffer: 2, lastInterval: 9 });
  expect(information).toMatchObject({
    poolName: "POOL",
    attributes: { sharable: true, permanent: true, onTape: false },
  });
  expect(information.resourceControlBlock).toBeGreaterThan(0);
  const usage = { isReserved: true, isOpen: true, inFileSet: true };
  expect(information).toMatchObject(
    groups.startsWith("I ")
      ? { fileCode: "MASTER", reservationType: { name: BOTH }, usage, fileId, fileSet, buffers: 3, mostLocked: 2 }
      : { fileCode: "", usage: { isOpen: false }, fileId: 0, reservationEntry: 0 },
  );
  here.finish();
});

it("calls a registered access method, which works through Buffer Management (2.3.2, 2.6.2, 2.7.2, 2.8.2)", () => {
  const here = site();
  const { process } = here.user();
  const calls: string[] = [];
  const note = (call: string) => void calls.push(call);
  here.engine.register("IDS", {
    open({ process, level, parameters }) {
      const { file } = orThrow(process.open({ fileCode: String(parameters[0]), intervalSize: SIZE, level }));
      return {
        deleteCurrencies: note,
        hereIGo: () => note("here I go"),
        close() {
          write(file, 0, 42);
          return process.close(file).ok ? note("close") : { major: 9, minor: 9 };
        },
      };
    },
  });
  orThrow(process.openWith("IDS", "process", "MASTER"));
  for (const flags of [{}, { deleteBufferCurrencies: true }, { deleteAllCurrencies: true }]) {
    orThrow(process.globalFlush({ flags }));
  }
  orThrow(process.hereIGo());
  expect(here.engine.pools[0].reserved).toBe(0);
  orThrow(process.globalClose());
  expect([calls, here.words()[0]]).toEqual([["buffer", "record and buffer", "here I go", "close"], 42]);
  here.finish();
});

it("waits for as long as the latest Reserve File says", () => {
  const here = site();
  const [first, second] = [here.user(), here.user()];
  const reservationType = "exclusive file";
  orThrow(first.reserve({ reservationType }));
  first.opened();
  first.commit();
  orThrow(second.reserve({ reservationType }));
  const again = waiting(first.reserve({ reservationType, timer: 64 }));
  here.clock.advance(1);
  expect(again.outcome).toMatchObject({ cause: "timer ran out" });
  here.finish();
});
