import { recordsIn, type RecordRun } from "../../access/records.ts";
import type { RecordFormat } from "../formats.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { csvOf, namedJsonLines, type RowOptions } from "./rows.ts";
import { hexJsonLines, inPieces, rawPieces, rdwPieces, shownLines, textPieces } from "./whole-records.ts";

/** Records in an output format. `isShown` is for a terminal. */
export function piecesOf(
  runs: Iterable<RecordRun>,
  format: RecordFormat,
  layout: RecordLayout | undefined,
  options: RowOptions & { readonly isShown: boolean },
): Iterable<Uint8Array> {
  const { charset, isShown } = options;
  if (format === "raw") return rawPieces(runs);
  if (format === "rdw") return rdwPieces(runs);
  if (format === "text") return isShown ? inPieces(shownLines(runs, charset)) : textPieces(runs, charset);
  if (format === "csv") return inPieces(csvOf(recordsIn(runs), layout, options));
  return inPieces(layout === undefined ? hexJsonLines(runs) : namedJsonLines(recordsIn(runs), layout, options));
}
