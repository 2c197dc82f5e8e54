import { expect, it } from "vitest";
import { iso646 } from "../../../codecs/charsets.ts";
import { oneRecord } from "../../../formats/access/records.ts";
import { layoutFromCopybook, recordLayout } from "../../../formats/index.ts";
import { KindFiles } from "../../../formats/records/output/kind-files.ts";

const BOOK = "05 K PIC X. 05 WHO PIC XX. 05 SUM REDEFINES WHO PIC 99.";
const layout = recordLayout(layoutFromCopybook(BOOK, { kinds: ["WHO:K=W", "SUM:K=S"] }));
const records = ["WAB", "S12", "S?3", "WCD"].map((text, at) => oneRecord(at + 1, iso646.encode(text)));

it.each([
  ["can wait in memory", 1000, 1],
  ["are too large to wait", 30, 3],
])("the files of kinds that %s are whole, and each fault is told once", (_, mostHeld, expectedReadings) => {
  let readings = 0;
  const invalid: number[] = [];
  const files = new KindFiles(
    () => (readings++, records),
    layout,
    {
      charset: iso646,
      delimiter: ",",
      decimal: undefined,
      numbered: false,
      longest: Infinity,
      hasDoubts: () => false,
      onInvalid: (number) => invalid.push(number),
      onRemark: (_, remark) => expect.unreachable(remark),
    },
    mostHeld,
  );
  const texts = [0, 1, 2].map((kind) => new TextDecoder().decode(Buffer.concat([...files.chunks(kind)])));
  expect(texts).toEqual([
    "$number,K,WHO\r\n1,W,AB\r\n4,W,CD\r\n",
    "$number,K,SUM\r\n2,S,12\r\n3,S,hex:3f33\r\n",
    "$number,K,$unmatched\r\n",
  ]);
  expect([readings, invalid]).toEqual([expectedReadings, [3]]);
});
