import { describe, expect, it } from "vitest";
import { Draft, openImage } from "../../../../formats/media/index.ts";
import { blankLogTape, Engine, orThrow, recover } from "../../../../formats/toss/engine/index.ts";
import { expectedIn, hasShared, sharedBytes } from "../../../support/shared.ts";
import { expectClean } from "../support.ts";
import { bytesOf, numbers, open, person, texts } from "./support.ts";

const drafts = (images: string) =>
  images.split(" ").map((name) => new Draft(openImage(sharedBytes(`fixtures/${name}`), name)));
const BANK = "bank01.img bank02.img";

describe.skipIf(!hasShared)("volumes made by another program", () => {
  it.each([
    ["names.img", "NAMES", "SDM"],
    [BANK, "ACCOUNTS", "SDM"],
    [BANK, "CLIENTS", "EDM"],
  ] as const)("%s: %s reads in the known orders, and takes changes", (images, name, handler) => {
    const set = drafts(images);
    const { indexOrders } = expectedIn("fixtures")[images][name] as { indexOrders: number[][] };
    const file = open(new Engine(set, { package: handler }).task(), { name, growthFactor: 20 }, "INOUT");
    const orders = () => indexOrders.map((_, place) => numbers(file.range({ index: place + 1 })));
    expect(orders()).toEqual(indexOrders);

    const moved = new Map<number, number>();
    const chosen = [...file.range()].filter((_, place) => place % 6 === 0);
    for (const { record } of chosen) orThrow(file.discardIndexed(record));
    for (const { record, number } of chosen) moved.set(number, orThrow(file.writeIndexed(record)).number);
    expect(orders()[0]).toEqual(indexOrders[0].map((number) => moved.get(number) ?? number));
    expect(orders().map(({ length }) => length)).toEqual(indexOrders.map(({ length }) => length));
    orThrow(file.close());
    expectClean(...set);
  });

  it("NAMES takes a record inside its ImageDisk container", () => {
    const [draft] = drafts("names.imd");
    const engine = new Engine(draft, { package: "SDM" });
    orThrow(open(engine.task(), "NAMES", "INOUT").writeIndexed(person("Williams", "Deborah", "F", "043")));
    orThrow(engine.close());
    const saved = openImage(draft.toBytes());
    const names = open(new Engine(saved, { package: "SDM" }).task(), "NAMES");
    expect(numbers(names.range({ index: 2, prefix: "Williams" }))).toEqual([10, 19]);
    expectClean(saved);
  });

  it("CLIENTS doubles in size under both logs, and its backup is recovered to the same", () => {
    const [set, backup, tape] = [drafts(BANK), drafts(BANK), blankLogTape()];
    const task = new Engine(set, { functionLog: { tape, overlap: true } }).task();
    const file = open(task, { name: "CLIENTS", logging: "both", growthFactor: 30 }, "INOUT", "PROT");
    for (const [place, { record }] of [...file.records()].entries()) {
      record[18] = record[18] === 0x46 ? 0x4d : 0x46;
      orThrow(file.rewriteIndexed(record));
      record.set(bytesOf(`N${String(place).padStart(7, "0")}`));
      orThrow(file.writeIndexed(record));
      orThrow(place % 10 === 0 ? task.rollback() : task.commit());
    }
    orThrow(file.close());
    expect(recover(backup, tape)).toMatchObject({ committed: 621, rolledBack: 70, files: ["CLIENTS"] });
    const [live, recovered] = [set, backup].map((volumes) => {
      const clients = open(new Engine(volumes).task(), "CLIENTS");
      expectClean(...volumes);
      return [1, 2, 3].map((index) => texts(clients.range({ index })));
    });
    expect(live[0]).toHaveLength(691 + 621);
    expect(recovered).toEqual(live);
  });

  it("JOURNAL needs both its volumes, and the L and X files need ADM", () => {
    const task = new Engine(drafts(BANK), { package: "SDM", withAdm: true }).task();
    const counts = ["JOURNAL", "$MONA:01", "RAWDATA"].map((name) => numbers(open(task, name).records()).length);
    expect(counts).toEqual([90, 7, 3]);
    expect(new Engine(drafts("bank01.img")).task().open("JOURNAL").condition).toBe("volume unknown");
  });
});
