import { expect, it } from "vitest";
import { packings } from "../../../codecs/words36.ts";
import type { Line } from "../../../formats/records/listings/listing.ts";
import { joinRuns } from "../../../formats/records/listings/runs.ts";
import { seeded } from "../../support/random.ts";

it.each([undefined, ...packings])(
  "a repeated line fills its stretch, wherever it starts and ends: $name",
  (packing) => {
    const random = seeded(1);
    for (let round = 0; round < 300; round++) {
      const values = Array.from({ length: 1 + random.below(5) }, () => random.below(packing ? 2 ** 36 : 256));
      const [lead, length] = [new Array<number>(random.below(4)).fill(7), 1 + random.below(200)];
      const expected = [...lead, ...Array.from({ length }, (_, at) => values[at % values.length])];
      // The first line may list some of the repeat too.
      const first = expected.slice(0, lead.length + random.below(30));
      const runs = [
        { line: {} as Line, address: 0, length: first.length, values: first },
        { line: {} as Line, address: lead.length, length, values },
      ];
      const [{ bytes }] = joinRuns(runs, packing);
      expect(expected.map((_, at) => packing?.wordAt(bytes, at) ?? bytes[at])).toEqual(expected);
    }
  },
);
