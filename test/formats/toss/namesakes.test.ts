import { describe, expect, it } from "vitest";
import { removeFile, repair } from "../../../formats/index.ts";
import { convert } from "../../../formats/toss/index.ts";
import { openStore } from "../../../formats/toss/volume/store.ts";
import { load, people, readAll, reopened, sortedBy, verdicts } from "./indexes/support.ts";
import { expectClean, newDraft } from "./support.ts";

/** Two volumes that have nothing to do with each other. */
function unrelated(organisation: string, secondName = "PEOPLE") {
  const drafts = [newDraft("PTS6879", "ONE"), newDraft("PTS6879", "TWO")];
  load([drafts[0]], people(30), ["0:6"], { organisation });
  load([drafts[1]], people(20).reverse(), ["1:5"], { organisation, name: secondName });
  return drafts;
}

describe.each(["S", "E"])("%s-files of one name on two volumes", (organisation) => {
  it.each(["PEOPLE", "PEOPLE2"])("each have their own indexes, beside %s", (name) => {
    const drafts = unrelated(organisation, name);
    expect(verdicts(...drafts)).toEqual([]);
    expect(repair(drafts).changes).toEqual([]);
    const { numbers } = readAll(drafts, name === "PEOPLE" ? "PEOPLE@TWO" : name, 1);
    expect(numbers).toEqual(sortedBy(people(20).reverse(), 1, 6));
  });

  it("are deleted apart", () => {
    const drafts = unrelated(organisation);
    removeFile(drafts, "PEOPLE@TWO");
    expect(openStore([drafts[1]]).files).toEqual([]);
    expectClean(drafts[0]);
  });

  it("do not borrow the other's indexes when their own are elsewhere", () => {
    const drafts = unrelated(organisation);
    const store = openStore([drafts[0]]);
    store.deleteFiles(store.files.slice(1));
    expect(verdicts(...drafts)).toEqual(["warning index-volume-not-given"]);
  });
});

it("one of two S-files of one name converts", () => {
  const { drafts } = convert(unrelated("S").map(reopened), { file: "PEOPLE@TWO" });
  expect(drafts.map((draft) => openStore([draft]).named("PEOPLE").organisation)).toEqual(["S", "D"]);
  expectClean(...drafts);
});
