import { latin1 } from "../../../codecs/charsets.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import type { ByteSource } from "../../media/source.ts";
import { formatByEnding, type DataFormat } from "../formats.ts";
import { linesOf, textFile, type TextFile } from "../text/text-file.ts";
import { RecordCollector, type InputOptions, type InputRecords } from "./collector.ts";
import { readJsonLines } from "./json-lines.ts";

/** The format of an input that `--format` does not name. */
export function likelyFormat(source: ByteSource, name: string, { layout, recordLength }: InputOptions): DataFormat {
  const byEnding = formatByEnding(name);
  // Excel gives its tab-separated files the ending .txt.
  if (byEnding !== undefined) return byEnding === "text" && layout !== undefined ? "csv" : byEnding;
  const start = latin1.decode(source.read(0, 1 << 16));
  // eslint-disable-next-line no-control-regex -- control characters tell binary data from text
  if (!/[\r\n]/.test(start) || /[\0-\x08\x0e-\x19]/.test(start)) return "raw";
  if (/^(\xef\xbb\xbf)?\s*\{\s*"/.test(start)) return "jsonl";
  if (layout !== undefined) return "csv";
  return recordLength === undefined ? "text" : "raw";
}

function readText(file: TextFile, options: InputOptions): InputRecords {
  const collector = new RecordCollector(file.name, options);
  let line = 0;
  for (const text of linesOf(file)) collector.addText(text, ++line, `line ${line}`);
  return collector.finish();
}

/** Reads all of an input, or throws with all that is wrong in it. */
export async function readRecords(
  source: ByteSource,
  name: string,
  format: Exclude<DataFormat, "rdw">,
  options: InputOptions & { readonly encoding?: string },
): Promise<InputRecords> {
  if (format === "raw") return collected({ batch: RecordBatch.ofStream(source, options.holding) }, name, options);
  const file = textFile(source, name, options.encoding);
  if (format === "text") return readText(file, options);
  if (format === "jsonl") return readJsonLines(file, options);
  const { readCsv } = await import("./csv.ts");
  return readCsv(file, options);
}

/** Sorts records that are bytes already into changes and additions, if they are a correction. */
export function collected(given: InputRecords, name: string, options: InputOptions): InputRecords {
  if (options.correction === undefined) return given;
  const { batch, numbers } = given;
  const collector = new RecordCollector(name, options);
  let count = 0;
  for (const record of batch.each(options.recordLength)) {
    const [number, place] = [numbers?.[count], `record ${++count}`];
    collector.mark({ number, doubt: undefined }, place);
    collector.addRecord(record, place, { pad: batch.origin.pad });
  }
  return collector.finish();
}
