import { plural } from "../../../codecs/wording.ts";
import { recordsIn, type RecordRun } from "../../access/records.ts";
import type { DataFormat } from "../formats.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { rowChunks } from "./row-chunks.ts";
import { csvForm, jsonLinesForm, wholeCsvOf, type RowOptions } from "./rows.ts";
import { BrokenLines, hexJsonLines, inChunks, rawChunks, rdwChunks, shownLines, textChunks } from "./whole-records.ts";

export interface OutputOptions extends RowOptions {
  /** Of the file, for warnings. */
  readonly name: string;
  /** Text is for a terminal. */
  readonly isShown: boolean;
  warn(message: string): void;
}

function* checkedText(runs: Iterable<RecordRun>, { name, charset, warn }: OutputOptions): Generator<Uint8Array> {
  const broken = new BrokenLines();
  yield* textChunks(runs, charset, broken);
  if (broken.count > 0)
    warn(
      `${name} has line ends inside ${plural(broken.count, "record")} (the first is record ${broken.first}), so its lines are not its records; --format jsonl keeps them apart`,
    );
}

function* namedRows(
  runs: Iterable<RecordRun>,
  format: "csv" | "jsonl",
  layout: RecordLayout,
  options: RowOptions,
): Generator<Uint8Array> {
  const form = (format === "csv" ? csvForm : jsonLinesForm)(layout, options);
  for (const [, chunk] of rowChunks(runs, layout, options, [form], () => 0)) yield chunk;
}

/** Records in an output format. A chunk is good only until the next is asked for. */
export function writeRecords(
  runs: Iterable<RecordRun>,
  format: DataFormat,
  layout: RecordLayout | undefined,
  options: OutputOptions,
): Iterable<Uint8Array> {
  const { charset, isShown } = options;
  if (format === "raw") return rawChunks(runs);
  if (format === "rdw") return rdwChunks(runs);
  if (format === "text") return isShown ? inChunks(shownLines(runs, charset)) : checkedText(runs, options);
  if (layout === undefined)
    return inChunks(format === "csv" ? wholeCsvOf(recordsIn(runs), options) : hexJsonLines(runs));
  return namedRows(runs, format, layout, options);
}
