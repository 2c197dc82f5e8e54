import { describe, expect, it } from "vitest";
import type { Draft } from "../../../../formats/media/index.ts";
import { rebuildIndexes, reorganise } from "../../../../formats/toss/changes/index.ts";
import { Engine, orThrow } from "../../../../formats/toss/engine/index.ts";
import { checkVolumes } from "../../../../formats/toss/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { expectClean, newDraft } from "../support.ts";
import {
  copyOf,
  fileOn,
  fill,
  keys,
  NAMES,
  numbers,
  open,
  PEOPLE,
  person,
  PLAIN,
  recordOf,
  returned,
  started,
  textOf,
  texts,
} from "./support.ts";

describe.each(["SDM", "EDM"] as const)("Figure 6-1 under %s", (name) => {
  it.each([
    ["equal", 10],
    ["greater", 7],
    ["not-less", 10],
    ["not-less", 8],
  ] as const)("POSIT on %s %d sets the CRN to 9", (type, number) => {
    const draft = newDraft();
    fill(
      draft,
      PLAIN,
      Array.from({ length: 12 }, (_, at) => `record ${at + 1}`),
    );
    const file = open(new Engine(draft, { package: name }).task(), "PLAIN", "INOUT");
    for (const free of [8, 9, 12]) orThrow(file.discardDirect(free));

    expect(returned(file.positionDirect(number, type))).toEqual([0, [], 0, 0]);
    expect(file.currentRecordNumber).toBe(9);
    expect(recordOf(file.readSequential())).toBe("record 10");
    file.close();
    expectClean(draft);
  });
});

describe("Figure 8-2", () => {
  /** The used records of I1NAMES, a line for each block of ten, with a dot for each free one between them. */
  function blocksOf(draft: Draft) {
    const index = fileOn(draft, "I1NAMES");
    const entry = (key: number) =>
      index.status(key) === 0 ? "." : `${textOf(index.read(key).subarray(0, 3))}:${index.read(key)[8]}`;
    return [0, 10, 20].map((base) =>
      Array.from({ length: 10 }, (_, at) => entry(base + at + 1))
        .join(" ")
        .replace(/ ?\.( \.)*$/, ""),
    );
  }

  it("moves the index entries as each of its steps shows", () => {
    const draft = newDraft();
    const file = { organisation: "S", sections: [{ records: 20 }] } as const;
    openStore([draft]).createFiles([
      { ...file, name: "NAMES", recordLength: 26, blocking: 9, indexes: 1 },
      { ...file, name: "I1NAMES", recordLength: 9, blocking: 10, keyAddress: 23, sections: [{ records: 30 }] },
      { ...file, name: "M1NAMES", recordLength: 6, blocking: 1, sections: [{ records: 3 }] },
    ]);
    function write(people: string[]) {
      const names = open(new Engine(draft, { package: "SDM" }).task(), "NAMES", "INOUT");
      const written = people.map((record) => orThrow(names.writeIndexed(record)).number);
      names.close();
      return written;
    }

    write(PEOPLE.slice(0, 7));
    rebuildIndexes([draft], "NAMES", { loadFactor: 30 });
    expect(blocksOf(draft)).toEqual(["537:7 657:3 732:5", "743:2 815:4 826:1", "882:6"]);

    // The figure puts key 863 after 826, in a block where only a search without a master index (8.3.4) would find it.
    const master = fileOn(draft, "M1NAMES");
    master.format();
    master.lrn = 0;

    expect(write([PEOPLE[7]])).toEqual([8]);
    expect(blocksOf(draft)[1]).toBe("743:2 791:8 815:4 826:1");

    write(PEOPLE.slice(8));
    expect(blocksOf(draft)).toEqual([
      "022:14 207:10 229:9 251:17 330:12 537:7 596:18 647:15 657:3 732:5",
      "743:2 772:13 791:8 815:4 826:1 863:16",
      "882:6 888:11",
    ]);
    expectClean(draft);

    reorganise([draft], "NAMES", { loadFactor: 90 });
    expect(blocksOf(draft)).toEqual([
      "022:14 207:10 229:9 251:17 330:12 537:7 596:18 647:15 657:3",
      "732:5 743:2 772:13 791:8 815:4 826:1 863:16 882:6 888:11",
      "",
    ]);
    expectClean(draft);
  });

  it("finds record 11 by both its keys, as Figure 8-1 does", () => {
    const { draft, task } = started({ package: "SDM" });
    const names = open(task, "NAMES");
    expect(orThrow(names.readIndexed("888")).number).toBe(11);
    expect(orThrow(names.readIndexed("Berry", { index: 2 })).number).toBe(11);
    expectClean(draft);
  });
});

describe("the enlargement of 2.6.2", () => {
  // Four records fill three sectors, so the example's sizes need no rounding.
  const parameters = { name: "GROWS", recordLength: 180, blocking: 4, sections: [{ records: 200 }], growthFactor: 10 };

  it.each([
    [10, 264],
    [5, 252],
  ])("adds 20 and 20, and after reopening with factor %d reaches %d", (growthFactor, last) => {
    const draft = newDraft();
    const task = new Engine(draft, { package: "SDM" }).task();
    const first = open(task, parameters, "SOUT");
    const sizes = new Set<number>();
    for (let count = 0; count < 240; count++) {
      orThrow(first.writeSequential("x"));
      sizes.add(first.capacity);
    }
    first.close();
    const second = open(task, { name: "GROWS", growthFactor }, "INOUT");
    expect(returned(second.writeSequential("x"))).toEqual([1, [3], 0, 0]);
    expect([...sizes, second.capacity]).toEqual([200, 220, 240, last]);
    second.close();
    expectClean(draft);
  });
});

describe("the crash recovery of 8.8", () => {
  it("brings the records after the old LRN back into the file", () => {
    const { draft, task } = started({ package: "SDM" });
    const late = [person("Williams", "Deborah", "F", "043"), person("Dewidt", "Francis", "M", "122")];
    const before = open(task, "NAMES", "INOUT");
    for (const record of late) orThrow(before.writeIndexed(record));

    const crashed = copyOf(draft);
    const names = open(new Engine(crashed, { package: "SDM" }).task(), "NAMES", "INOUT");
    while (names.readSequential().ok);
    expect([names.status.condition, names.currentRecordNumber, names.lastRecordNumber]).toEqual([
      "end of file",
      18,
      18,
    ]);
    for (let read = names.readDirect(19); read.ok; read = names.readDirect(read.number + 1)) {
      orThrow(names.discardIndexed(read.record));
      expect(orThrow(names.writeIndexed(read.record)).number).toBe(read.number);
    }
    expect(texts(names.records())).toEqual([...PEOPLE, ...late]);
    expect(numbers(names.range({ to: "207" }))).toEqual([14, 19, 20, 10]);
    names.close();
    expect(fileOn(crashed, "NAMES").lrn).toBe(20);
    expect(checkVolumes([crashed]).map(({ rule }) => rule)).not.toContain("toss.records-past-lrn");
    expectClean(crashed);
  });

  it("loses only the buffered block of a file with the delay option", () => {
    const { draft, task } = started({ package: "SDM" });
    const file = open(task, { name: "PLAIN", ioOption: "basic with delay" }, "INOUT");
    const onDisk = (key: number) => textOf(fileOn(copyOf(draft), "PLAIN").read(key)).trimEnd();
    orThrow(file.rewriteDirect(2, "changed"));
    expect([recordOf(file.readDirect(2)), onDisk(2)]).toEqual(["changed", "two"]);
    orThrow(file.writeSequential("six"));
    expect([onDisk(2), onDisk(6)]).toEqual(["changed", ""]);
    file.close();
    expect(onDisk(6)).toBe("six");
    expectClean(draft);
  });
});

describe("the conditional indexes of 9.4.4", () => {
  it("tell the two Williamses apart, and follow a rewrite", () => {
    const draft = newDraft();
    const indexes = keys(
      "23:3",
      "0:12,dup",
      "12:10,dup",
      "0:12,dup,if:22=0x46",
      "0:12,dup,if:22!=0x46",
      "0:12,dup,if:22=0x4d",
    );
    fill(draft, { ...NAMES, keys: indexes }, [...PEOPLE, person("Williams", "Deborah", "F", "043")]);
    const names = open(new Engine(draft).task(), "NAMES", "INOUT");
    const williams = () => [2, 4, 5, 6].map((index) => numbers(names.range({ index, prefix: "Williams" })));

    expect(orThrow(names.readIndexed("Williams", { index: 4 })).number).toBe(19);
    expect(williams()).toEqual([[10, 19], [19], [10], [10]]);
    orThrow(names.rewriteIndexed(person("Williams", "Deborah", "G", "043")));
    expect(williams()).toEqual([[10, 19], [], [10, 19], [10]]);
    names.close();
    expectClean(draft);
  });
});
