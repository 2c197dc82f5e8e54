import { afterEach, beforeEach, describe, expect, it } from "vitest";
import type { Draft } from "../../../../formats/index.ts";
import { Engine, orThrow } from "../../../../formats/os3/index.ts";
import { expectSound, shortPack } from "../packs.ts";
import { got, write } from "./support.ts";

let [pack, engine]: [Draft, Engine] = [shortPack(3), new Engine()];

function newJob() {
  const on = (file: string) => ({ device: "disk", volumes: pack, file, create: true }) as const;
  const job = engine.job({ A: on("A"), B: on("B"), AGAIN: on("A") });
  return { job, a: job.file("A"), b: job.file("B"), again: job.file("AGAIN") };
}

function sharer(rib = "ACCESS=SADD") {
  const user = newJob();
  orThrow(user.a.open(rib));
  return user;
}

const forChange = (recordNumber: number) => ({ recordNumber, retrieval: "MOD" }) as const;

beforeEach(() => {
  [pack, engine] = [shortPack(24), new Engine()];
  const { a, b } = newJob();
  for (const file of [a, b]) {
    // Two slots to a sector.
    orThrow(file.open("RCSZ=127,RCB=YES"));
    write(file, [..."123456"]);
  }
});
afterEach(() => expectSound(pack));

describe("environments (appendix E.3)", () => {
  const ACCESSES = ["EXC", "SRDO", "EXCR", "SRD", "SADD"];
  const COMPATIBLE = ["SRDO SRDO", "EXCR SRD", "SRD EXCR", "SRD SRD", "SADD SADD"];

  it.each(ACCESSES.flatMap((first) => ACCESSES.map((second) => [first, second])))(
    "%s then %s",
    async (first, second) => {
      const [holder, { job, a }] = [sharer(`ACCESS=${first}`), newJob()];
      const outcome = a.open(`ACCESS=${second},NWAIT=YES`);
      if (COMPATIBLE.includes(`${first} ${second}`)) return expect(outcome.ok).toBe(true);
      expect(outcome).toMatchObject({ errorCode: 0x88, filenameC: 0x09000000 });
      const waiting = job.wait(() => a.open(`ACCESS=${second}`));
      await Promise.resolve();
      expect(a.isOpen).toBe(false);
      holder.a.close();
      expect((await waiting).ok).toBe(true);
    },
  );

  it("take one writer beside readers, who see its records at once and cannot write", () => {
    const [reader, writer] = [sharer("ACCESS=SRD"), sharer("ACCESS=EXCR")];
    expect(got(newJob().a.open("ACCESS=EXCR"))).toBe("waiting");
    orThrow(writer.a.output("7"));
    expect([reader.a.input({ recordNumber: 7 }), reader.a.output("8"), reader.a.input(forChange(1))].map(got)).toEqual([
      "7",
      "invalid imperative",
      "invalid imperative",
    ]);
  });

  it("keep a shared file from being erased", () => {
    const { a } = sharer();
    expect(got(newJob().a.open("ACCESS=SADD,NWAIT=YES", { initialise: true }))).toBe("share conflict");
    expect(got(a.input())).toBe("1");
  });

  it("report a wait that could never end", async () => {
    const [one, two] = [sharer("ACCESS=EXC"), newJob()];
    expect(got(await one.job.wait(() => one.again.open()))).toBe("deadlock");
    orThrow(two.b.open());
    const parked = one.job.wait(() => one.b.open());
    expect(got(await two.job.wait(() => two.a.open()))).toBe("deadlock");
    expect(got(one.b.close())).toBe("path in use");
    one.job.close();
    expect(got(await parked)).toBe("wait cancelled");
    expect(two.a.open().ok).toBe(true);
  });
});

describe("SADD block locks (appendix E.3)", () => {
  it("cover the buffer, and stop only other jobs' changes", () => {
    const [one, two] = [sharer("ACCESS=SADD,BFSZ=512"), sharer()];
    one.a.input(forChange(1));
    const tries = [
      two.a.input(forChange(2)),
      two.a.input(forChange(4)),
      two.a.input({ recordNumber: 1 }),
      two.a.input(forChange(5)),
    ];
    expect(tries.map(got)).toEqual(["waiting", "waiting", "1", "5"]);
    expect(got(two.a.output("X", { recordNumber: 3 }))).toBe("waiting");
  });

  type User = ReturnType<typeof sharer>;
  const inB = (access: string, act: (user: User) => unknown) => (user: User) => (
    user.b.open(`ACCESS=${access}`),
    act(user)
  );
  const cases: [string, boolean, (user: User) => unknown][] = [
    ["DMUPD", true, ({ a }) => a.update("X")],
    ["DMDEL", true, ({ a }) => a.delete()],
    ["DMOUT", true, ({ a }) => a.output("7")],
    ["another lock", true, ({ a }) => a.input(forChange(5))],
    ["a lock in another SADD file", true, inB("SADD", ({ b }) => b.input(forChange(1)))],
    ["CLOSE", true, ({ a }) => a.close()],
    ["DMINP for information", false, ({ a }) => a.input({ recordNumber: 5 })],
    ["DMSEL", false, ({ a }) => a.select({ relation: "EOF" })],
    ["changes to an EXCR file", false, inB("EXCR", ({ b }) => [b.input(forChange(1)), b.update("X"), b.output("7")])],
    ["CLOSE of another file", false, inB("SADD", ({ b }) => b.close())],
  ];

  it.each(cases)("after %s, released is %s", (_, isReleased, act) => {
    const [one, two] = [sharer(), sharer()];
    one.a.input(forChange(1));
    act(one);
    expect(got(two.a.input(forChange(2)))).toBe(isReleased ? "2" : "waiting");
  });

  it("refuse a change to blocks that were released", () => {
    const { a, b } = sharer();
    a.input(forChange(1));
    b.open("ACCESS=SADD");
    b.output("7");
    expect(a.update("X")).toMatchObject({ condition: "block not locked", filenameC: 0x01000000 });
  });

  it("lose no update among jobs that wait", async () => {
    const addFive = async ({ job, a }: User) => {
      for (let turn = 0; turn < 5; turn++) {
        const count = Number(got(await job.wait(() => a.input(forChange(1)))));
        await Promise.resolve();
        orThrow(a.update(String(count + 1)));
      }
    };
    await Promise.all([sharer(), sharer(), sharer()].map(addFive));
    expect(got(sharer().a.input())).toBe("16");
  });
});
