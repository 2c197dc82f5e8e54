import { describe, expect, it } from "vitest";
import { Engine, orThrow, recover, blankLogTape } from "../../../../formats/toss/engine/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectClean, newDraft } from "../support.ts";
import { Model, ordersIn, parametersFor, type Shape } from "./model.ts";
import { copyOf, fileOn, fill, open, PLAIN, recordOf, texts } from "./support.ts";

const SEED = Number(process.env.PLATTER_SEED ?? 0);

const SHAPES: Shape[] = [
  { keyLength: 1, groups: 1, order: "random" },
  { keyLength: 1, groups: 200, order: "rising" },
  { keyLength: 8, groups: 3, order: "falling" },
  { keyLength: 64, groups: 2, order: "rising" },
  { keyLength: 64, groups: 90, order: "falling" },
  { keyLength: 64, groups: 9, order: "random" },
];

describe.each([
  ["SDM", "none", ["record protected"]],
  ["EDM3", "none", ["waiting"]],
  ["EDM", "transaction", ["waiting"]],
] as const)("four tasks on an indexed file under %s", (name, logging, met) => {
  it.each(SHAPES)("agree with the model: %j", (shape) => {
    const isEdm = name !== "SDM";
    const draft = newDraft("PTS6791");
    fill(draft, parametersFor(shape, isEdm), [], { package: name });
    const engine = new Engine(draft, { package: name });
    const model = new Model(engine, seeded(SEED + SHAPES.indexOf(shape)), shape, { isEdm, logging, tasks: 4 });
    for (let step = 0; step < 600; step++) model.step();
    orThrow(engine.close());
    expect(ordersIn(engine)).toEqual(model.orders());
    expect([...model.seen]).toEqual(expect.arrayContaining([...met, "duplicate key error", "key not found"]));
    expectClean(draft);
  });
});

describe("a standard file", () => {
  it.each([1, 2, 3])("follows an array through commits and rollbacks, and is recovered to it (%d)", (seed) => {
    const random = seeded(SEED + seed);
    const [draft, tape] = [newDraft(), blankLogTape()];
    fill(draft, PLAIN, []);
    const backup = copyOf(draft);
    const task = new Engine(draft, { functionLog: { tape } }).task();
    const file = open(task, { name: "PLAIN", logging: "both", growthFactor: 100 }, "INOUT", "PROT");
    let now = { slots: new Array<string | undefined>(), lrn: 0, crn: 0 };
    let committed = structuredClone(now);

    for (let step = 0; step < 800; step++) {
      const [number, text] = [1 + random.below(file.capacity), `r${step}`];
      const isUsed = now.slots[number] !== undefined;
      const steps = [
        () => {
          do now.lrn++;
          while (now.slots[now.lrn] !== undefined);
          expect(orThrow(file.writeSequential(text)).number).toBe(now.lrn);
          now.slots[now.lrn] = text;
        },
        () => {
          expect(file.writeDirect(number, text).ok).toBe(!isUsed);
          now.slots[number] ??= text;
        },
        () => {
          expect(file.rewriteDirect(number, text).ok).toBe(isUsed);
          now.slots[number] &&= text;
        },
        () => {
          expect(file.discardDirect(number).ok).toBe(isUsed);
          now.slots[number] = undefined;
        },
        () => {
          const next = now.slots.findIndex((slot, at) => slot !== undefined && at > now.crn && at <= now.lrn);
          const outcome = file.readSequential();
          expect(outcome.ok ? recordOf(outcome) : outcome.condition).toBe(now.slots[next] ?? "end of file");
          if (next > 0) now.crn = next;
        },
        () => {
          const keeps = random.below(3) > 0;
          orThrow(keeps ? task.commit() : task.rollback());
          committed = keeps ? now : committed;
          now = structuredClone(committed);
        },
      ];
      random.pick(steps)();
      expect([file.currentRecordNumber, file.lastRecordNumber]).toEqual([now.crn, now.lrn]);
    }
    orThrow(file.close());

    recover(backup, tape);
    for (const volume of [draft, backup]) {
      const records = texts(open(new Engine(volume).task(), "PLAIN").records({ pastLrn: true }));
      expect([records, fileOn(volume, "PLAIN").lrn]).toEqual([now.slots.filter((slot) => slot !== undefined), now.lrn]);
      expectClean(volume);
    }
  });
});
