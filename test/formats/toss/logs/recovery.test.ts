import { readFileSync, writeFileSync, existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Draft } from "../../../../formats/media/index.ts";
import { blocksOf, imageBytes, openImage, TAPE_MARK, type Tape } from "../../../../formats/media/index.ts";
import { blankLogTape, Engine, orThrow, recover, type Logging } from "../../../../formats/toss/engine/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { platter } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { Model, ordersIn, parametersFor } from "../engine/model.ts";
import { copyOf, fileOn, fill, NAMES, open, PEOPLE, PLAIN, started, texts } from "../engine/support.ts";
import { expectClean, newDraft } from "../support.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 0);
const tapeOf = (blocks: Uint8Array[]) =>
  openImage(imageBytes({ kind: "tape", items: blocks.length > 0 ? blocks : [TAPE_MARK] }), "log.tap", {
    container: "simh",
  });
const blocksIn = ({ medium }: Draft) => [...blocksOf(medium as Tape, (medium as Tape).tapeFiles[0])];

describe("a backup and a function log that is cut at every block", () => {
  it.each<[string, number, boolean, Logging]>([
    ["tape", 8, false, "both"],
    ["tape", 64, true, "both"],
    ["disk", 64, false, "both"],
    ["disk", 1, true, "function"],
  ])(
    "give exactly what had been committed: on %s, keys of %d, overlap %s, logging %s",
    (kind, keyLength, overlap, logging) => {
      const shape = { keyLength, groups: 2, order: "random" } as const;
      const [data, disk, tape] = [newDraft(), newDraft("MEMORY", "LOGS"), blankLogTape()];
      fill(data, { ...parametersFor(shape, true), sections: [{ records: 6 }] }, []);
      const backup = copyOf(data);
      const functionLog = kind === "tape" ? { tape, overlap } : { volume: "LOGS", blocks: 150, overlap };
      const model = new Model(new Engine([data, disk], { functionLog }), seeded(SEED + keyLength), shape, {
        isEdm: true,
        logging,
        tasks: 3,
      });
      const written = () =>
        kind === "tape"
          ? blocksIn(tape).length
          : [...fileOn(disk, "FLOGFILE").usedRecords()].reduce((sum, { count }) => sum + count, 0);
      const history = [{ blocks: 0, orders: model.orders() }];
      model.onCommit = () => void history.push({ blocks: written(), orders: model.orders(model.committed) });
      for (let step = 0; step < 160; step++) model.step();

      function cut(blocks: number, isTorn: boolean) {
        const tear = (block: Uint8Array) => block.slice().fill(0xe5, 128);
        if (kind === "tape")
          return tapeOf(
            blocksIn(tape)
              .slice(0, blocks + Number(isTorn))
              .map((block, at) => (at === blocks ? tear(block) : block)),
          );
        const copy = copyOf(disk);
        const log = fileOn(copy, "FLOGFILE");
        if (isTorn) log.write(blocks + 1, tear(log.read(blocks + 1)));
        log.format(blocks + 1 + Number(isTorn));
        return copy;
      }

      const total = written();
      expect(history.at(-1)!.orders[0].length).toBeGreaterThan(8);
      for (let blocks = 0; blocks <= total; blocks++) {
        const recovered = copyOf(backup);
        const { damage } = recover(recovered, cut(blocks, blocks < total && blocks % 2 === 0));
        expect([damage, ordersIn(new Engine(recovered))]).toEqual([
          undefined,
          history.findLast((state) => state.blocks <= blocks)!.orders,
        ]);
        expectClean(recovered);
      }
    },
  );
});

/** Three transactions on PLAIN and NAMES, of which the last never ends. */
function crashed() {
  const tape = blankLogTape();
  const { draft, task } = started({ functionLog: { tape } });
  const backup = copyOf(draft);
  const [plain, names] = ["PLAIN", "NAMES"].map((name) => open(task, { name, logging: "both" }, "INOUT"));
  for (const outcome of [plain.writeSequential("six"), task.commit(), names.discardIndexed("888"), task.commit()])
    orThrow(outcome);
  for (let count = 0; count < 12; count++) orThrow(plain.rewriteDirect(1, "never"));
  return { backup, tape };
}

describe("recovery", () => {
  it("makes and drops the files that the log did, over two tapes", () => {
    const tapes = [blankLogTape(), blankLogTape()];
    const { draft, engine, task } = started({ functionLog: { tape: tapes[0] } });
    const backup = copyOf(draft);
    orThrow(open(task, { name: "NAMES", logging: "function" }, "INOUT").drop());
    engine.changeLogTape({ tape: tapes[1] });
    const again = open(task, { ...NAMES, sections: [{ records: 1 }], growthFactor: 50, logging: "function" }, "DOUT");
    for (const record of PEOPLE.slice(2)) orThrow(again.writeIndexed(record));
    orThrow(again.close());
    orThrow(open(task, { ...PLAIN, name: "BRIEF", logging: "function" }, "SOUT").drop());

    expect(recover(backup, tapes)).toMatchObject({
      committed: 1,
      written: 16,
      files: ["NAMES", "BRIEF"],
      warnings: [],
    });
    expect(texts(open(new Engine(backup).task(), "NAMES").records())).toEqual(PEOPLE.slice(2));
    expect(openStore([backup]).find("BRIEF")).toBeUndefined();
    expectClean(backup);
  });

  it("stops at a damaged block in the middle, and says what that costs", () => {
    const { backup, tape } = crashed();
    const blocks = blocksIn(tape).map((block, at) => (at === 3 ? block.slice().fill(1, 9, 10) : block));
    expect(recover(backup, tapeOf(blocks))).toMatchObject({
      committed: 1,
      damage: "log.tap: block 4 is damaged, so the 1 after it cannot be used",
    });
    expectClean(backup);
  });

  it("refuses a backup that the log does not fit, and an image that holds no log", () => {
    const { backup, tape } = crashed();
    expect(() => recover(newDraft(), tape)).toThrow(
      /the write in block 3 .* the backup has no file PLAIN on a volume TEST01/,
    );
    expect(() => recover(backup, newDraft())).toThrow(/TEST01.img has no FLOGFILE/);
    expect(() => recover(backup, tapeOf([new Uint8Array(80).fill(1), new Uint8Array(80).fill(1)]))).toThrow(
      /no block has/,
    );
    recover(backup, tape);
    expect(() => recover(backup, tape)).toThrow(
      /record 6 of PLAIN is used. Is this the backup from when the log began/,
    );
  });
});

describe("platter toss recover", () => {
  function files() {
    const [{ backup, tape }, path] = [crashed(), scratch()];
    writeFileSync(path("backup.img"), backup.toBytes());
    writeFileSync(path("log.tap"), tape.toBytes());
    return {
      path,
      backup,
      tape,
      run: (...more: string[]) => platter("toss", "recover", path("backup.img"), "--log", path("log.tap"), ...more),
    };
  }

  it("writes a recovered copy, and leaves its inputs alone", async () => {
    const { path, backup, run } = files();
    const { code, stderr } = await run("-o", path("out.img"));
    expect([code, stderr]).toEqual([
      0,
      expect.stringContaining(
        "replayed 2 committed transactions in PLAIN, NAMES: 1 record written, 0 rewritten, 1 discarded; 0 rolled back, 1 unfinished",
      ),
    ]);
    expect(stderr).toMatch(/warning: .*the log was not closed[^]*provisional choices/);
    expect((await platter("extract", path("out.img"), "--file", "PLAIN", "--format", "text")).stdout).toMatch(
      /^one[^]*six +\n$/,
    );
    expect(Buffer.compare(readFileSync(path("backup.img")), backup.toBytes())).toBe(0);
    expectClean(openImage(readFileSync(path("out.img"))));
    expect((await run("-o", path("out.img"))).code).toBe(2);
    expect((await run("-o", path("log.tap"), "--force")).code).toBe(2);
  });

  it("counts without writing, and needs a log and an output", async () => {
    const { path, run } = files();
    expect((await run("--dry-run", "--json")).json()).toMatchObject({ committed: 2, unfinished: 1 });
    expect((await run()).code).toBe(2);
    expect((await platter("toss", "recover", path("backup.img"), "-o", path("out.img"))).stderr).toContain("--log");
  });

  it("exits with 1 for a damaged log, and writes nothing for a wrong backup", async () => {
    const { path, tape, run } = files();
    const blocks = blocksIn(tape).filter((_, at) => at !== 3);
    writeFileSync(
      path("log.tap"),
      imageBytes({ kind: "tape", items: [...blocks.slice(0, 3), new Uint8Array(255).fill(9), blocks[3]] }),
    );
    expect([(await run("-o", path("part.img"))).code, existsSync(path("part.img"))]).toEqual([1, true]);
    writeFileSync(path("backup.img"), newDraft().toBytes());
    expect([(await run("-o", path("out.img"))).code, existsSync(path("out.img"))]).toEqual([1, false]);
  });
});
