import fc from "fast-check";
import { expect, it } from "vitest";
import { findHeader } from "../../../formats/records/csv/header.ts";
import { eachRow } from "../../../formats/records/csv/rows.ts";
import { FaultList } from "../../../formats/records/text/fault-list.ts";
import { linesOf } from "../../../formats/records/text/text-file.ts";

it("finds the same lines and rows wherever the pieces of a file end", async () => {
  const text = 'title\r\n\r\na;b\r\n1;"x\r\ny"\r;\n2;z\r\n';
  const cuts = fc
    .uniqueArray(fc.integer({ min: 1, max: text.length - 1 }))
    .map((at) => [0, ...at.sort((a, b) => a - b)]);
  await fc.assert(
    fc.asyncProperty(cuts, async (starts) => {
      const file = { name: "in", chunks: () => starts.map((start, index) => text.slice(start, starts[index + 1])) };
      expect([...linesOf(file)]).toEqual(["title", "", "a;b", '1;"x', 'y"', ";", "2;z"]);
      const rows: unknown[] = [];
      await eachRow(file, findHeader(file, ["a", "b"], undefined)!, new FaultList("in"), (row, line) =>
        rows.push([line, ...row.cells()]),
      );
      expect(rows).toEqual([
        [4, "1", "x\r\ny"],
        [7, "2", "z"],
      ]);
    }),
  );
});
