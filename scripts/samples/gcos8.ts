import { standardBlocks, standardFile } from "../../formats/gcos8/index.ts";
import { imageBytes } from "../../formats/index.ts";
import { TAPE_MARK } from "../../formats/media/index.ts";

const STORES = ["Phoenix", "Billerica", "Waltham", "Minneapolis"];

const stock = Array.from({ length: 60 }, (_, index) => {
  return `${1001 + index} ${STORES[index % STORES.length].padEnd(12)}${String((index * 37) % 500).padStart(4)} reels`;
});
const deck = ["$      IDENT   STORES,STOCK", "$      OBJECT", "$      ENDJOB"].map((bcd) => ({ bcd }));
const table = [{ words: [1, 2, 0o777777777777] }];
/** Longer than a block, so that it is stored in segments. */
const longLine = "0123456789".repeat(140);

/** A disc file of ASCII lines, a BCD deck in another packing, and a tape with three files. */
export function samples(): Record<string, Uint8Array> {
  const files = [[...stock.slice(0, 3), longLine], deck, table];
  const items = files.flatMap((records) => [...standardBlocks(records), TAPE_MARK] as const);
  return {
    "stock.gcos": standardFile(stock),
    "deck-data8.gcos": standardFile(deck, { packing: "data8" }),
    "gcos8.tap": imageBytes({ kind: "tape", items: [...items, TAPE_MARK] }),
  };
}
