import { expect, it } from "vitest";
import { imageBytes, importFile, openImage, removeFile, repair, type Draft } from "../../../formats/index.ts";
import { transfer } from "../../../formats/p800/changes/transfer.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, Model, USERS } from "./builder.ts";
import { contentsOf, draftOf, findingsIn, rulesIn, without } from "./reading.ts";

function refusalOf(draft: Draft, name: string) {
  try {
    importFile(draft, { name, records: ["NEW"] });
    return "";
  } catch (error) {
    if (!/^(Input|Usage)Error$/.test((error as Error).name)) throw error;
    return (error as Error).message;
  }
}

const transferred = (bytes: Uint8Array) => imageBytes(transfer(openImage(bytes), {}).image);
const copiedAnew = (draft: Draft) => draftOf(transferred(transferred(draft.toBytes())));
const ANEW = "copy its files to a new disc";

/** Does what the messages say, and nothing else, until the disc takes a file and has no errors. */
function followAdvice(image: Uint8Array) {
  let draft = draftOf(image);
  const first = refusalOf(draft, "FIRST");
  if (first.includes(ANEW)) draft = copiedAnew(draft);
  else expect(first).toMatch(/^$|platter repair/);
  if (repair(draft, { acceptLoss: true }).left.some(({ reason }) => reason.includes(ANEW))) {
    draft = copiedAnew(draft);
    repair(draft, { acceptLoss: true });
  }
  let last = refusalOf(draft, "LAST");
  if (last.includes(ANEW)) last = refusalOf((draft = copiedAnew(draft)), "LAST");
  expect([last, findingsIn(draft.toBytes()).filter(({ severity }) => severity === "error")]).toEqual(["", []]);
}

it("leads from each damaged disc to one that takes a file, by the advice alone", () => {
  for (let seed = 1; seed <= 6; seed++) {
    const [random, model] = [seeded(seed), new Model(USERS)];
    const [granules, directory] = [
      random.pick([...model.files.values()]),
      random.pick([...model.directories.values()]),
    ];
    const word = random.pick([
      0,
      1,
      0xffff,
      directory,
      random.pick([...model.files.values()].flat()),
      random.below(0x10000),
    ]);
    const [sector, words] = [
      [granules[0] + 1, 2 + granules.length],
      [directory, 36],
      [random.pick(granules) + 2, 6],
      [random.pick([0, 7]), 60],
    ][seed % 4];
    if (seed % 5 === 0) model.sectors[sector].fill(0);
    else model.set(sector, 2 * random.below(words), word);
    try {
      followAdvice(model.disc().slice(0, seed % 6 === 0 ? 410 * (40 + random.below(200)) : undefined));
    } catch (error) {
      throw new Error(`seed ${seed}: ${String(error)}`, { cause: error });
    }
  }
});

function withSharedGranule() {
  const model = new Model(USERS);
  const [main, module] = ["SAG/MAIN.SC", "SAG/MAIN.LM"].map((name) => model.files.get(name)!);
  return draftOf(
    model
      .set(main[0] + 1, 6, module[1])
      .set(main[0] + 1, 8, 3)
      .disc(),
  );
}

it("removes the damaged file itself, and frees no granule of another", () => {
  const draft = withSharedGranule();
  expect(() => removeFile(draft, "SUB.SC")).toThrow("platter repair");
  removeFile(draft, "SAG/MAIN.SC");
  expect(contentsOf(draft.toBytes())["MAIN.LM"]).toEqual(CONTENTS["MAIN.LM"]);
  expect(rulesIn(draft.toBytes())).toEqual(["granule-unowned", "records-unowned"]);
});

it("writes a file with gaps again from its records, only once loss is accepted", () => {
  const draft = withSharedGranule();
  const before = contentsOf(draft.toBytes());
  expect(repair(draft).changes).toEqual([]);
  expect(repair(draft, { acceptLoss: true }).losses).not.toEqual([]);
  expect(contentsOf(draft.toBytes())).toEqual(before);
  expect(without(before, "SAG/MAIN.SC")).toEqual(without(CONTENTS, "SAG/MAIN.SC"));
  expect(rulesIn(draft.toBytes())).toEqual(["granule-unowned", "records-unowned"]);
});
