import { describe, expect, it } from "vitest";
import { fieldRows } from "../../codecs/describe.ts";
import { bindings, declarationOf, layoutFrom } from "../../codecs/index.ts";
import { catalogue, decodeStructure, structureNamed } from "../../formats/index.ts";
import { platter } from "../support/cli.ts";

const rowsOf = (name: string) => fieldRows(structureNamed(name));
const rowAt = (name: string, path: string) => rowsOf(name).find((row) => row.path === path)!;

describe("a structure's grade", () => {
  const source = { maker: "Example Ltd", title: "Disc Guide", section: "4.2" };
  const byte = { type: "uint", bits: 8 };
  const guessed = { ...byte, evidence: { level: "provisional", basis: "a guess" } };
  const reasoned = { ...byte, evidence: { level: "inferred", basis: "the order of the text" } };
  const declare = (...fields: object[]) =>
    layoutFrom({
      version: 1,
      name: "my.block",
      source,
      fields: fields.map((field, at) => ({ name: `f${at}`, ...field })),
    });

  it("is that of its weakest field, and leaves the declaration as it was given", () => {
    const block = declare(byte, reasoned, byte);
    expect(block.evidence).toEqual({ level: "inferred", basis: "Example Ltd, Disc Guide, 4.2" });
    expect(block.evidenceCounts).toEqual({ documented: 2, observed: 0, inferred: 1, provisional: 0 });
    const again = declarationOf(block);
    expect(again.source).toEqual(source);
    expect(again.fields.map(({ evidence }) => evidence)).toEqual([undefined, reasoned.evidence, undefined]);
  });

  it.each([
    ["a group", { type: "group", fields: [{ name: "part", ...guessed }] }],
    ["an item", { type: "array", count: 2, item: guessed }],
    ["a list's count", { type: "list", prefix: guessed, item: byte }],
    ["an optional tail", { type: "optional", when: [{ field: "f0", is: [1] }], part: guessed }],
    [
      "a variant",
      {
        type: "tagged",
        cases: [{ when: [], variant: "a" }],
        variants: [{ name: "a", fields: [{ name: "part", ...guessed }] }],
      },
    ],
  ])("sees a guess in %s", (_, field) => {
    expect(declare(byte, field).evidence.level).toBe("provisional");
  });

  it("heads the bindings and the schema, with its counts", () => {
    const block = declare(byte, reasoned);
    const heading = "Evidence: inferred (fields: 1 documented, 1 inferred)";
    for (const language of ["c", "kaitai", "python"] as const)
      expect(JSON.stringify([...bindings([block], language).files]).replace(/\\n[ *]*/g, " ")).toContain(heading);
    expect(block.schema().description).toContain(heading);
  });

  it("is shown by the command, as text and as JSON", async () => {
    expect((await platter("structures", "toss")).stdout).toMatch(/toss.fsat-entry +8 bytes +inferred +2 inferred /);
    expect((await platter("structures", "toss.vtoc-record", "--json")).json()).toMatchObject({
      evidence: "documented",
      basis: expect.stringMatching(/M23A.*3\.4\.3$/),
      evidenceCounts: { documented: 15, observed: 0, inferred: 0, provisional: 0 },
    });
  });
});

describe("the catalogue's evidence", () => {
  it.each([
    ["toss.volume-label", "format", "documented", /3\.4\.1$/],
    ["toss.data-record", "status", "documented", /figure 6-1$/],
    ["toss.s-master-record", "firstEntry", "inferred", /8\.5\.2/],
    ["toss.e-descriptor-block", "fileStatus", "documented", /9\.3\.4/],
    ["toss.e-descriptor-block", "body.indexes[].items[].length", "provisional", /not their places/],
    ["toss.e-descriptor-block", "status", "provisional", /except this one/],
    ["toss.file-parameter-block", "extension(indexed).indexes[].items[].length", "documented", /5\.5$/],
    ["toss.free-chain-record", "rest", "provisional", /does not place/],
    ["toss.function-log-create", "transaction", "provisional", /no such record/],
    ["dmf.pofcb-110", "recordStart", "documented", /Figure 2-7$/],
    ["dmf.pofcb-110", "recordStart.priorSector", "inferred", /scrambled/],
    ["dmf.drive-lock-table", "drives", "documented", /Drive Lock$/],
    ["dmf.linked-sector", "data", "provisional", /which comes first/],
    ["os3.filenamec", "flags(disk).endOfFile", "documented", /A\.2$/],
    ["os3.cdib", "independent(failed).filenameC(disk).endOfFile", "inferred", /order/],
    ["os3.cdib", "dependent(diskKeys).keyInformation.key1", "inferred", /order/],
    ["os3.format-2", "table", "inferred", /20 entries/],
    ["os3.format-2", "table[].track", "observed", /loader/],
    ["tape.hdr2", "blockLength", "observed", /hetmap/],
    ["tape.numbered-hdr2", "label.blockLength", "inferred", /IBM and ANSI/],
    ["p800.key-in-block", "parameters", "provisional", /KEYPRO/],
    ["gcos8.clcb", "originalStatus", "documented", /figure 1\.2-5$/],
    ["gcos8.set-ci-range", "firstInterval", "provisional", /no width/],
  ])("%s: %s is %s", (name, path, evidence, basis) => {
    expect(rowAt(name, path)).toMatchObject({ evidence, basis: expect.stringMatching(basis) });
  });

  it("documents nothing by a figure that is lost or scrambled", () => {
    const lost = ["bpcb", "private-file-list", "rbcb", "global-close", "ghcb", "ficb", "set-ci-range"];
    for (const name of [...lost.map((block) => `gcos8.${block}`), "toss.fsat-entry", "dmf.record-protect-table"]) {
      expect(structureNamed(name).evidenceCounts, name).toMatchObject({ documented: 0, observed: 0 });
      expect(structureNamed(name).declaration.source, name).toHaveProperty("level");
    }
  });

  it("grades no structure above a field of its sample", () => {
    const order = ["documented", "observed", "inferred", "provisional"];
    for (const layout of catalogue) {
      const { sample, sampleOptions } = layout.declaration;
      for (const { path, evidence } of layout.explain(layout.encode(sample, sampleOptions), 0, sampleOptions).spans)
        expect(order.indexOf(evidence), `${layout.name} ${path}`).toBeLessThanOrEqual(
          order.indexOf(layout.evidence.level),
        );
    }
  });
});

it.each([
  ["toss.volume-label", []],
  ["os3.format-1", []],
  ["dmf.ufcb", []],
  ["toss.free-chain-record", ["this rests on provisional choices: next, rest in toss.free-chain-record"]],
  ["gcos8.gfcb", ["this rests on provisional choices: flags, level in gcos8.gfcb"]],
  ["p800.catalogue-entry", ["this rests on provisional choices: the layout of p800.catalogue-entry"]],
])("decoding %s names just the choices that it rests on", (name, notes) => {
  const layout = structureNamed(name);
  const { sample, sampleOptions: options } = layout.declaration;
  expect(decodeStructure(layout.encode(sample, options), layout, { options }).notes).toEqual(notes);
});
