import { describe, expect, it } from "vitest";
import { PlatterError } from "../../../../codecs/errors.ts";
import { Draft, imageBytes, openImage, blocksOf, type Tape } from "../../../../formats/media/index.ts";
import { blankLogTape, Engine, orThrow, recover } from "../../../../formats/toss/engine/index.ts";
import { certify } from "../../../../formats/toss/logs/function-blocks.ts";
import { seeded } from "../../../support/random.ts";
import { expectClean } from "../support.ts";
import { copyOf, NAMES, open, PEOPLE, person, started } from "./support.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 0);
const ROUNDS = 100;

/** Errors that are meant for a user pass. */
function tolerating(work: () => void) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof PlatterError)) throw error;
  }
}

describe("random damage", () => {
  it.each(["SDM", "EDM"] as const)("to a volume gives statuses under %s, and never a fault of the program", (name) => {
    const random = seeded(SEED);
    const sound = started({ package: name }).draft.toBytes();
    const places = [...sound.keys()].filter((at) =>
      [at - 1, at].some((near) => sound[near] !== 0 && sound[near] !== 0x20),
    );
    const seen = new Set<string>();
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = sound.slice();
      for (let count = 0; count < 4; count++) bytes[random.pick(places)] = random.pick([0, 1, 0xff, random.below(256)]);
      let engine: Engine | undefined;
      tolerating(() => (engine = new Engine(new Draft(openImage(bytes)), { package: name })));
      if (engine === undefined) continue;
      const task = engine.task();
      const opened = task.open(
        { name: "NAMES", growthFactor: 50, logging: name === "EDM" ? "transaction" : "none" },
        "INOUT",
      );
      seen.add(opened.condition);
      if (!opened.ok) continue;
      const { file } = opened;
      for (const record of PEOPLE) {
        const outcomes = [
          file.readIndexedSequential({ index: 2 }),
          file.discardIndexed(record),
          file.writeIndexed(record),
        ];
        for (const { condition } of [...outcomes, random.below(2) ? task.commit() : task.rollback()])
          seen.add(condition);
      }
      tolerating(() => expect([...file.range()].length).toBeLessThanOrEqual(file.capacity));
      file.close();
    }
    expect([...seen]).toEqual(
      expect.arrayContaining(["done", "index block corrupt", "error detected by File Management"]),
    );
  });

  it("inside certified log blocks is refused, or leaves a sound volume", () => {
    const [random, tape] = [seeded(SEED), blankLogTape()];
    const { draft, task } = started({ functionLog: { tape, overlap: true } });
    const backup = copyOf(draft);
    const [plain, names] = ["PLAIN", "NAMES"].map((name) => open(task, { name, logging: "both" }, "INOUT"));
    const made = open(task, { ...NAMES, name: "MADE", logging: "both" }, "DOUT");
    for (const outcome of [
      plain.writeSequential("six"),
      plain.discardDirect(1),
      names.discardIndexed("888"),
      names.rewriteIndexed(person("Other", "", "M", "826")),
      made.writeIndexed(PEOPLE[0]),
      task.close(),
    ])
      orThrow(outcome);

    let replayed = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const items = Array.from(blocksOf(tape.medium as Tape, (tape.medium as Tape).tapeFiles[0]), (block) =>
        block.slice(),
      );
      random.pick(items)[random.below(253)] = random.pick([0, 1, 0xff, random.below(16)]);
      items.forEach((block, at) => certify(block, at + 1));
      const recovered = copyOf(backup);
      tolerating(() => {
        recover(recovered, openImage(imageBytes({ kind: "tape", items })));
        replayed++;
        expectClean(recovered);
      });
    }
    expect(replayed).toBeGreaterThan(0);
    expect(replayed).toBeLessThan(ROUNDS);
  });
});
