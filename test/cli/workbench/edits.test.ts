import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, layoutFromCopybook, recordLayout } from "../../../formats/index.ts";
import { FIELD_TYPES, type FieldDefinition } from "../../../formats/records/layout/definition.ts";
import type { RecordLayoutDefinition as Definition } from "../../../formats/records/layout/definition.ts";
import { fillGap, join, rename, retype, setKey, split } from "../../../viewer/workbench/layout/edits.ts";
import { LayoutDraft } from "../../../viewer/workbench/layout-draft.ts";
import { gapAt, leafAt, leavesOf } from "../../../viewer/workbench/layout/places.ts";

const FLAT: Definition = {
  recordLength: 24,
  fields: [
    { name: "code", offset: 0, length: 6, type: "zoned", sign: "none", confidence: 0.5, samples: ["1"] },
    { name: "title", offset: 6, length: 8, type: "text" },
    { name: "amount", offset: 14, length: 4, type: "packed", scale: 2 },
    { name: "high", offset: 20, length: 1, type: "uint", bit: 0, bits: 4 },
  ],
};

const NESTED = layoutFromCopybook(
  `01 R. 05 KIND PIC X. 05 N PIC 9. 05 BODY PIC X(6). 05 PARTS REDEFINES BODY. 10 A PIC 99. 10 B PIC X(4).
   05 LINE OCCURS 3 DEPENDING ON N. 10 ITEM PIC X(3). 10 COST PIC S999 COMP-3.`,
  { kinds: "PARTS:KIND=P" },
);

const WORDS: Definition = { unit: "word", fields: [{ name: "all", offset: 0, length: 4, type: "text" }] };

/** How many fields have each byte. Alternatives count each, and an array counts all its elements. */
function coverage(fields: readonly FieldDefinition[], counts = new Array<number>(32).fill(0), shift = 0) {
  for (const { offset, length, occurs = 1, fields: members } of fields)
    for (let start = shift; start < shift + occurs * length; start += length)
      if (members) coverage(members, counts, start);
      else for (let at = start + offset; at < start + offset + length; at++) counts[at]++;
  return counts;
}

const edit = fc.record({
  kind: fc.constantFrom("split", "split", "join", "rename", "retype"),
  leaf: fc.nat(),
  step: fc.nat(8),
  name: fc.constantFrom("x", "y", "N", "title", "", " pad"),
  type: fc.constantFrom(...FIELD_TYPES),
});

it("no edit uncovers a byte, covers one twice, or leaves a layout that is refused", () => {
  const made = new Set<string>();
  fc.assert(
    fc.property(
      fc.constantFrom(FLAT, NESTED, WORDS),
      fc.array(edit, { minLength: 6, maxLength: 14 }),
      (start, edits) => {
        let definition = start;
        for (const { kind, leaf, step, name, type } of edits) {
          const [leaves, before, text] = [leavesOf(definition), definition, JSON.stringify(definition)];
          const { path, field } = leaves[leaf % leaves.length];
          try {
            if (kind === "split") definition = split(definition, path, field.offset + step, {});
            else if (kind === "join") definition = join(definition, path, {});
            else if (kind === "rename") definition = rename(definition, path, name, {});
            else definition = retype(definition, path, type, [], {});
          } catch (error) {
            if (error instanceof InputError) continue;
            throw error;
          }
          made.add(kind);
          expect(JSON.stringify(before)).toBe(text);
          expect(coverage(definition.fields)).toEqual(coverage(start.fields));
          expect(leavesOf(definition).length - leaves.length).toBe({ split: 1, join: -1 }[kind as string] ?? 0);
          recordLayout(JSON.parse(JSON.stringify(definition)));
        }
      },
    ),
    { numRuns: 80 },
  );
  expect(made.size).toBe(4);
});

describe("an edit", () => {
  const pathOf = (definition: Definition, name: string) =>
    leavesOf(definition).find(({ field }) => field.name === name)!.path;
  const ascii = (text: string) => new TextEncoder().encode(text);

  it("splits digits into digits, and a packed number into bytes", () => {
    expect(split(FLAT, [0], 2, {}).fields.slice(0, 2)).toEqual([
      { name: "code", offset: 0, length: 2, type: "zoned", sign: "none" },
      { name: "field_2", offset: 2, length: 4, type: "zoned", sign: "none" },
    ]);
    expect(split(FLAT, [2], 15, {}).fields[2]).toEqual({ name: "amount", offset: 14, length: 1, type: "bytes" });
  });

  it("joins digits and text into text, and joins across no gap", () => {
    expect(join(FLAT, [0], {}).fields[0]).toEqual({ name: "code", offset: 0, length: 14, type: "text" });
    expect(() => join(FLAT, [2], {})).toThrow("no field of its group starts where amount ends");
  });

  it("splits within each element of an array, and keeps an alternative whole", () => {
    const lines = split(NESTED, pathOf(NESTED, "ITEM"), 9, {});
    const definition = split(lines, pathOf(lines, "BODY"), 5, {});
    expect(recordLayout(definition).decode(ascii("X1abcdefGHI\x12\x3c"))).toMatchObject({
      BODY: { BODY: "abc", field_5: "def" },
      LINE: [{ ITEM: "G", field_9: "HI", COST: 123 }],
    });
    expect(leafAt(definition, 14)).toMatchObject({ field: { name: "field_9" }, shift: 5 });
  });

  it("finds the alternative that is being edited", () => {
    const nameAt = (near?: readonly number[]) => leafAt(NESTED, 5, near)?.field.name;
    expect([nameAt(), nameAt(pathOf(NESTED, "A"))]).toEqual(["BODY", "B"]);
  });

  it("renames a field where others refer to it", () => {
    const renamed = ["KIND", "N", "BODY"].reduce<Definition>(
      (definition, name) => rename(definition, pathOf(definition, name), `new-${name}`, {}),
      NESTED,
    );
    expect(renamed.fields.slice(3)).toMatchObject([
      { redefines: "new-BODY", when: { field: "new-KIND" } },
      { dependingOn: "new-N" },
    ]);
  });

  it("retypes in the way that reads the records, and drops the old type's keys", () => {
    const [dated] = retype(FLAT, [0], "date", [ascii("311283"), ascii("150675")], {}).fields;
    expect(dated).toEqual({ name: "code", offset: 0, length: 6, type: "date", format: "DDMMYY" });
    expect(setKey(FLAT, [2], "scale", undefined, {}).fields[2]).not.toHaveProperty("scale");
    expect(() => setKey(FLAT, [0], "length", 3, {})).toThrow('a zoned field takes no "length"');
  });

  it("makes a field of a whole gap", () => {
    const gap = gapAt(FLAT, 19, 0, 24)!;
    expect(fillGap(FLAT, gap, {}).fields[3]).toEqual({ name: "field_18", offset: 18, length: 2, type: "bytes" });
    expect(gapAt(FLAT, 17, 0, 24)).toBeUndefined();
  });

  it("is undone as one step, however many letters were typed", () => {
    const draft = new LayoutDraft({ definition: FLAT, fit: {}, remarks: {} });
    for (const name of ["n", "nu", "num"]) draft.edit(({ definition }) => rename(definition, [0], name, {}), "name");
    expect(draft.isUnsaved).toBe(true);
    draft.undo();
    expect([draft.state.definition, draft.canUndo, draft.isUnsaved]).toEqual([FLAT, false, false]);
    draft.redo();
    expect(draft.state.definition.fields[0].name).toBe("num");
  });
});
