import { describe, expect, it } from "vitest";
import { HostError, packings, type Layout } from "../../../codecs/index.ts";
import * as gcos8 from "../../../formats/gcos8/index.ts";
import { seeded } from "../../support/random.ts";
import { counting, numberedFile, pack, site, SIZE, statusOf, unpack, waiting, write } from "./support.ts";
import type { Site, User } from "./support.ts";

/** The two tables of appendix A: the minor statuses, under major 1 and major 2, that each function can return. */
const APPENDIX_A = {
  DCBP: ["1 3 12 14 15", "0 3 4 5 13"],
  DDBP: ["1 3 12 14", "0 5 10 13"],
  DRSF: ["1 4 11 12", "0 4 5 7 13"],
  DRMF: ["1 13", "0 5 10 13"],
  DOPN: ["1 2 3 4 5 6 10 15", "0 1 2 3 4 5 11 13"],
  DCLS: ["1 2 3 7 14", "0 5 6 12 13"],
  DRSB: ["1 5", "0 3 4 5 11 13"],
  DRMB: ["1 5", "0 5 12 13"],
  DGFL: ["1 3", "0 5 12 13"],
  DGCL: ["1 3", "0 5 12 13"],
  DGHG: ["1 3", "0 5 12 13"],
  DRFI: ["1 4 13", "5 6 13"],
  DCIR: ["1 4", "5 6 13"],
};

/** The cells that the docs list as out of reach. */
const UNREACHED = {
  DCBP: "2/0 2/13",
  DDBP: "2/0 2/5 2/13",
  DRSF: "2/13",
  DRMF: "2/0 2/13",
  DCLS: "2/5",
  DRSB: "2/4 2/5 2/13",
  DRMB: "2/0 2/5 2/13",
  DGFL: "2/5",
  DGCL: "2/5",
  DGHG: "2/5",
  DRFI: "2/13",
  DCIR: "2/13",
} as Record<string, string | undefined>;

const NAMES = Object.keys(APPENDIX_A) as gcos8.FunctionName[];
const rowOf = (name: gcos8.FunctionName) =>
  APPENDIX_A[name].flatMap((minors, index) => minors.split(" ").map((minor) => `${index + 1}/${minor}`));

type Run = (user: User, here: Site) => gcos8.Reply | undefined;
type Case = [name: gcos8.FunctionName, status: string, run: Run, options?: gcos8.EngineOptions];

const POOL = { poolName: "POOL", level: "system" } as const;
const EXCLUSIVE = { reservationType: "exclusive file" } as const;
const DEFERRED = { flags: { deferBuffers: true } };
const COMMIT = { flags: { deleteAllCurrencies: true } };

/** The last step's reply, after the earlier ones have succeeded. */
function last(...replies: gcos8.Reply[]) {
  replies.slice(0, -1).forEach(gcos8.orThrow);
  return replies.at(-1);
}

/** Reserves the file's DLFI under another DUFI. */
const misreserve = (user: User) => user.reserve({ uniqueFileId: [7, 7] });

const closeBlock = (user: User, fields: object, descriptors: gcos8.Descriptors) =>
  user.process.call("DCLS", gcos8.bufferClcb.encode({ fileCode: "MASTER", ...fields }), descriptors);

/** Runs a step while the changed file cannot be written. */
const onFailingDisc =
  (step: (process: gcos8.Process, file: gcos8.BufferedFile) => gcos8.Reply): Run =>
  (user, { image }) => {
    const file = user.opened();
    write(file, 1, 99);
    image.payload.onWrite = () => {
      throw new HostError("the disc is broken");
    };
    const reply = step(user.process, file);
    image.payload.onWrite = undefined;
    return reply;
  };

const MISBEHAVIOURS = {
  "2/0": () => ({ major: 5, minor: 6 }),
  "2/13": () => {
    throw new RangeError("out of bounds");
  },
};

/** Runs a step while an IDS domain is open whose entry points fail. */
const withFailingIds = (name: gcos8.FunctionName, step: (process: gcos8.Process, entry: gcos8.Entry) => gcos8.Reply) =>
  Object.entries(MISBEHAVIOURS).map(([status, misbehave]): Case => {
    const run: Run = ({ process }, { engine }) => {
      let isFailing = true;
      const entryPoint = () => (isFailing ? misbehave() : undefined);
      engine.register("IDS", {
        open: () => ({ close: entryPoint, deleteCurrencies: entryPoint, hereIGo: entryPoint }),
      });
      const reply = step(process, gcos8.orThrow(process.openWith("IDS")).entry!);
      isFailing = false;
      return reply;
    };
    return [name, status, run];
  });

const openingWith =
  (domain: "UFAS" | "Before Journal", open: () => gcos8.Status): Run =>
  ({ process }, { engine }) => {
    engine.register(domain, { open });
    return process.openWith(domain);
  };

/** Queues for buffers that another process holds, and then ends the wait. */
const starved =
  (end: (user: User, here: Site) => unknown): Run =>
  (user, here) => {
    last(user.pool(), here.user().open({ buffers: 4 }));
    const reply = waiting(user.process.reserveBuffers({ fileSet: user.opened(DEFERRED).fileSet, buffers: 1 }));
    end(user, here);
    return reply.outcome;
  };

const CASES: Case[] = [
  ...NAMES.map((name): Case => [name, "1/1", ({ process }) => process.call(name, new Uint8Array(9))]),
  ["DCBP", "1/1", (user) => user.pool({ minimumBuffers: 5 })],
  ["DCBP", "1/1", (user) => user.pool({ type: "private" })],
  ["DCBP", "1/1", (user) => user.pool({ bufferSize: 2 ** 18 })],
  ["DCBP", "1/3", (user) => user.pool({ level: 9 })],
  ["DCBP", "1/12", (user) => last(user.pool(), user.pool())],
  ["DCBP", "1/14", (user) => user.pool({}, [[0, 1]]), { privatePools: false }],
  ["DCBP", "1/15", (user) => user.pool({ bufferSize: 101 }), { largestBuffer: 100 }],
  ["DCBP", "2/3", (user) => user.pool({ minimumBuffers: 3 }), { bufferSpace: 2 * SIZE }],
  ["DCBP", "2/4", (user) => last(user.pool(), user.pool({ poolName: "TWO" })), { controlStructures: 1 }],
  ["DCBP", "2/5", (user) => last(user.pool({}, [[0, 1]]), user.pool({ poolName: "TWO" }, [[0, 1]]))],
  ["DDBP", "1/3", ({ process }) => process.deleteBufferPool({ ...POOL, level: 0 })],
  ["DDBP", "1/12", (user) => last(user.pool(), user.process.deleteBufferPool({ ...POOL, level: "process" }))],
  [
    "DDBP",
    "1/14",
    (user) => last(user.open(), user.process.deleteBufferPool({ poolName: user.information().poolName })),
  ],
  [
    "DDBP",
    "2/10",
    (user) => last(user.pool(), user.reserve({ poolName: "POOL" }), user.process.deleteBufferPool(POOL)),
  ],
  ["DRSF", "1/1", (user) => user.reserve({ reservationType: 6 })],
  ["DRSF", "1/4", ({ process }) => process.reserveFile({})],
  ["DRSF", "1/11", (user, here) => last(user.reserve(), here.user().reserve({ flags: { permanent: true } }))],
  ["DRSF", "1/11", (user) => last(user.reserve({ intervalSize: 5 }), user.reserve({ intervalSize: 6 }))],
  ["DRSF", "1/11", (user, here) => last(user.open(), here.user().reserve(EXCLUSIVE))],
  ["DRSF", "1/12", (user) => user.reserve({ poolName: "NONE" })],
  ["DRSF", "1/12", (user) => last(user.pool({}, [[9, 9]]), user.reserve({ poolName: "POOL" }))],
  ["DRSF", "2/0", (user, here) => last(user.reserve(EXCLUSIVE), here.user().reserve(EXCLUSIVE))],
  ["DRSF", "2/4", (user) => last(user.pool(), user.reserve()), { controlStructures: 1 }],
  ["DRSF", "2/5", (user) => last(misreserve(user), user.reserve())],
  [
    "DRSF",
    "2/7",
    (user) => last(user.pool(), user.pool({ poolName: "TWO" }, [[0, 1]]), user.reserve({ poolName: "POOL" })),
  ],
  ["DRMF", "1/13", ({ process, ids }) => process.removeFile(ids)],
  ["DRMF", "2/5", (user) => last(misreserve(user), user.process.removeFile(user.ids))],
  ["DRMF", "2/10", (user) => last(user.reserve(), user.open(), user.process.removeFile(user.ids))],
  ["DOPN", "1/1", (user) => user.open({ buffers: 1, mostLocked: 2 })],
  ["DOPN", "1/2", ({ process }) => process.openWith("UFAS")],
  ["DOPN", "1/2", ({ process }) => process.call("DOPN", gcos8.opcb.encode({ domain: 6 }))],
  ["DOPN", "1/3", (user) => user.open({ level: 4 })],
  ["DOPN", "1/3", (user) => last(user.open(), user.open({ level: "system" }))],
  ["DOPN", "1/4", (user) => user.open({ fileCode: " MASTER" })],
  ["DOPN", "1/5", (user) => user.open({ flags: { inFileSet: true }, fileSet: 77 })],
  ["DOPN", "1/6", (user) => user.open({ intervalSize: 0 })],
  ["DOPN", "1/6", (user) => user.open({ intervalSize: 51 })],
  ["DOPN", "1/6", (user) => last(user.reserve({ intervalSize: 10 }), user.open())],
  ["DOPN", "1/10", (user, here) => last(here.user().reserve(EXCLUSIVE), user.open())],
  [
    "DOPN",
    "1/15",
    (user) => last(user.pool(), user.reserve({ poolName: "POOL" }), user.open({ intervalsPerBuffer: 2 })),
  ],
  ["DOPN", "2/0", openingWith("UFAS", MISBEHAVIOURS["2/0"])],
  ["DOPN", "2/0", (user) => last(user.reserve({ flags: { afterJournal: true } }), user.open())],
  ["DOPN", "2/1", (user) => user.open({ flags: { loadMode: true } })],
  ["DOPN", "2/1", (user) => last(user.reserve({ flags: { duplicated: true } }), user.open())],
  ["DOPN", "2/2", (user) => user.open({ fileCode: "OTHER" })],
  ["DOPN", "2/3", (user) => user.open({ buffers: 3 }), { bufferSpace: 2 * SIZE }],
  ["DOPN", "2/4", (user) => user.open(), { controlStructures: 2 }],
  ["DOPN", "2/5", (user) => last(misreserve(user), user.open())],
  ["DOPN", "2/11", (user) => last(user.pool(), user.open({ buffers: 5 }))],
  ["DOPN", "2/13", openingWith("UFAS", MISBEHAVIOURS["2/13"])],
  ["DOPN", "2/13", openingWith("UFAS", () => ({ major: 1024, minor: 0 }))],
  ["DOPN", "3/7", (user) => last(user.reserve({ flags: { beforeJournal: true } }), user.open())],
  ...counting(9).map((minor): Case => [
    "DOPN",
    `3/${minor.toString(8)}`,
    openingWith("Before Journal", () => ({ major: 3, minor })),
  ]),
  ["DCLS", "1/2", (user) => closeBlock(user, {}, { entry: user.opened(), caller: 5 })],
  ["DCLS", "1/2", (user) => closeBlock(user, { domain: "UFAS" }, { entry: user.opened() })],
  ["DCLS", "1/3", (user) => closeBlock(user, { level: "system" }, { entry: user.opened() })],
  ["DCLS", "1/7", (user, here) => last(user.open(), user.process.close(here.user().opened()))],
  [
    "DCLS",
    "1/14",
    (user, { engine }) => {
      engine.register("UFAS", { open: MISBEHAVIOURS["2/0"] });
      return closeBlock(user, { domain: "UFAS" }, { entry: user.opened() });
    },
  ],
  ["DCLS", "2/6", (user) => closeBlock(user, {}, {})],
  ["DCLS", "2/12", onFailingDisc((process, file) => process.close(file))],
  ...withFailingIds("DCLS", (process, entry) => process.close(entry)),
  ["DRSB", "1/5", ({ process }) => process.reserveBuffers({ fileSet: 9 })],
  ["DRSB", "2/0", starved(({ process }) => process.terminate())],
  [
    "DRSB",
    "2/3",
    (user) => user.process.reserveBuffers({ fileSet: user.opened().fileSet, buffers: 3 }),
    { bufferSpace: SIZE },
  ],
  ["DRSB", "2/11", starved((_user, { clock }) => clock.advance(10_000))],
  ["DRMB", "1/5", (user, here) => user.process.removeBuffers({ fileSet: here.user().opened().fileSet })],
  ["DRMB", "2/12", onFailingDisc((process, { fileSet }) => process.removeBuffers({ fileSet }))],
  ["DGFL", "1/3", ({ process }) => process.globalFlush({ level: 0 })],
  ["DGFL", "2/12", onFailingDisc((process) => process.globalFlush())],
  ...withFailingIds("DGFL", (process) => process.globalFlush(COMMIT)),
  ["DGCL", "1/3", ({ process }) => process.globalClose({ level: 0 })],
  ["DGCL", "2/12", onFailingDisc((process) => process.globalClose())],
  ...withFailingIds("DGCL", (process) => process.globalClose()),
  ["DGHG", "1/3", ({ process }) => process.hereIGo({ level: 0 })],
  ["DGHG", "2/12", onFailingDisc((process) => process.hereIGo())],
  ...withFailingIds("DGHG", (process) => process.hereIGo()),
  ["DRFI", "1/1", ({ process }) => process.fileInformation({ requestType: 6 })],
  ["DRFI", "1/4", ({ process }) => process.fileInformation({ requestType: 1, fileCode: "OTHER" })],
  ["DRFI", "1/13", ({ process, ids }) => process.fileInformation({ requestType: 2, ...ids })],
  [
    "DRFI",
    "2/5",
    (user) => last(misreserve(user), user.process.fileInformation({ requestType: 1, fileCode: "MASTER" })),
  ],
  ["DRFI", "2/6", ({ process }) => process.fileInformation({ requestType: 1, fileCode: "MASTER" })],
  ["DCIR", "1/4", ({ process }) => process.setIntervalRange({ fileCode: "" })],
  ["DCIR", "2/5", (user) => last(misreserve(user), user.process.setIntervalRange({ fileCode: "MASTER" }))],
  ["DCIR", "2/6", ({ process }) => process.setIntervalRange({ fileCode: "MASTER" })],
];

describe("appendix A", () => {
  it.each(CASES.map(([name, status, run, options]) => ({ name, status, run, options })))(
    "$name returns $status",
    ({ status, run, options }) => {
      const here = site(options);
      expect(statusOf(run(here.user(), here))).toBe(status);
      here.finish();
    },
  );

  it.each(NAMES)("has a case for each cell of %s that can be reached, and none outside its row", (name) => {
    const tested = CASES.flatMap(([tried, status]) => (tried === name && !status.startsWith("3") ? [status] : []));
    expect(new Set([...tested, ...(UNREACHED[name]?.split(" ") ?? [])])).toEqual(new Set(rowOf(name)));
  });
});

const BLOCKS = {
  DCBP: gcos8.bpcb,
  DDBP: gcos8.bpcb,
  DRSF: gcos8.frcb,
  DRMF: gcos8.frcb,
  DOPN: gcos8.bufferOpcb,
  DCLS: gcos8.bufferClcb,
  DRSB: gcos8.rbcb,
  DRMB: gcos8.rbcb,
  DGFL: gcos8.gfcb,
  DGCL: gcos8.globalCloseBlock,
  DGHG: gcos8.ghcb,
  DRFI: gcos8.ficb,
  DCIR: gcos8.setIntervalRangeBlock,
} as unknown as Record<gcos8.FunctionName, Layout>;

describe.each(packings.map(({ name }) => name))("real blocks as %s", (packing) => {
  it("get their statuses and output in place, and keep every other bit", () => {
    const here = site({ packing });
    const { process, reserve } = here.user();
    gcos8.orThrow(reserve({ intervalSize: SIZE }));
    const upper = 0o123456;
    const fields = { immediateStatus: { upper, major: 9 }, originalStatus: { upper }, fileCode: "MASTER" };
    const block = pack([...unpack(gcos8.bufferOpcb.encode(fields)), 0o707], packing);
    const file = gcos8.orThrow(process.call("DOPN", block)).entry as gcos8.BufferedFile;
    const output = { intervalSize: SIZE, fileId: file.fileId, fileSet: file.fileSet, immediateStatus: { upper } };
    expect(unpack(block, packing)).toEqual([...unpack(gcos8.bufferOpcb.encode({ ...fields, ...output })), 0o707]);

    const information = pack(
      [...unpack(gcos8.ficb.encode({ requestType: 1, fileCode: "MASTER" })), 2 ** 36 - 1],
      packing,
    );
    gcos8.orThrow(process.call("DRFI", information));
    expect(unpack(information, packing).slice(-2)).toEqual([9, 2 ** 36 - 1]);

    here.engine.register("UFAS", { open: MISBEHAVIOURS["2/0"] });
    const refused = gcos8.opcb.encode({ domain: "UFAS", originalStatus: { upper } }, { packing });
    process.call("DOPN", refused);
    expect(unpack(refused, packing).slice(0, 2)).toEqual([0o1000, upper * 2 ** 18 + 0o2406]);
    here.finish();
  });

  it.each(NAMES)("%s answers a cut or random block with 1/1, and a damaged one from its own row", (name) => {
    const random = seeded(name.charCodeAt(1) + name.charCodeAt(3));
    const here = site({ packing });
    const user = here.user();
    const entry = user.opened();
    const sound = BLOCKS[name].encode(BLOCKS[name].declaration.sample, { packing });
    const call = (block: Uint8Array) => statusOf(user.process.call(name, block, { entry, fileList: random.bytes(40) }));
    // Any bits make a well-formed RBCB, whose file set is then unknown.
    const ofNoise = BLOCKS[name] === BLOCKS.DRSB ? ["1/1", "1/5"] : ["1/1"];
    for (let round = 0; round < 40; round++) {
      expect(call(sound.slice(0, random.below(sound.length)))).toBe("1/1");
      expect(name === "DCIR" ? ["1/1", "1/4"] : ofNoise).toContain(call(random.bytes(sound.length)));
      const damaged = sound.map((byte) => (random.below(sound.length) < 2 ? byte ^ (1 << random.below(8)) : byte));
      expect(["0/0", ...rowOf(name)]).toContain(call(damaged));
    }
    here.finish();
  });
});

it("refuses an unknown function, and a process that has ended", () => {
  const { process } = site().user();
  expect(statusOf(process.call("toString" as gcos8.FunctionName, new Uint8Array(50)))).toBe("1/14");
  gcos8.orThrow(process.terminate());
  expect(() => gcos8.orThrow(process.globalFlush())).toThrow("status 1/14, illegal function: the process has ended");
});

it("refuses allocations that would let two buffers hold one file", () => {
  const here = site();
  const { process, ids } = here.user();
  const other = { fileCode: "OTHER", image: here.image };
  expect(() => process.allocate({ ...other, uniqueFileId: [5, 5] })).toThrow("allocated before with other identifiers");
  expect(() => process.allocate({ ...other, image: numberedFile(), ...ids })).toThrow("belongs to another image");
  expect(() => process.allocate({ ...other, image: numberedFile(), duplicate: here.image })).toThrow("already in use");
  expect(() => process.allocate({ ...other, image: numberedFile(), duplicate: numberedFile(3) })).toThrow("differs");
  expect(() => process.allocate({ ...other, fileCode: "MASTER" })).toThrow("allocated already");
});
