import { InputError } from "../../../codecs/errors.ts";
import { RecordBatch } from "../../access/record-batch.ts";
import { openImage } from "../../api/open.ts";
import { openVolumes } from "../../api/volumes.ts";
import type { ByteSource } from "../../media/source.ts";
import { formatByEnding, type RecordFormat } from "../formats.ts";
import { linesOf, textFile, type TextFile } from "../text/text-file.ts";
import { RecordCollector, type InputOptions, type InputRecords } from "./collector.ts";
import { readJsonLines } from "./json-lines.ts";

/** The format of an input that `--format` does not name. */
export function likelyFormat(source: ByteSource, name: string, { layout, recordLength }: InputOptions): RecordFormat {
  const byEnding = formatByEnding(name);
  // Excel gives its tab-separated files the ending .txt.
  if (byEnding !== undefined) return byEnding === "text" && layout !== undefined ? "csv" : byEnding;
  const start = Buffer.from(source.read(0, 1 << 16)).toString("latin1");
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

function readDescribed(source: ByteSource, name: string): RecordBatch {
  const batch = new RecordBatch();
  if (source.size === 0) return batch;
  const medium = openImage(source, name, { container: "flat", unwrap: false });
  const volumes = openVolumes(medium, { system: "record-file", recordFormat: "V" });
  for (const { bytes } of volumes.records(volumes.files[0])) batch.add(bytes);
  const fault = volumes.findings.find(({ severity }) => severity === "error");
  if (fault !== undefined)
    throw new InputError(`${name}, offset ${fault.offset}: the record descriptors break off here`);
  return batch;
}

/** Reads all of an input, or throws with all that is wrong in it. */
export async function readRecords(
  source: ByteSource,
  name: string,
  format: RecordFormat,
  options: InputOptions & { readonly encoding?: string },
): Promise<InputRecords> {
  if (format === "raw") return { batch: RecordBatch.of([source.read(0, source.size)], { isStream: true }) };
  if (format === "rdw") return { batch: readDescribed(source, name) };
  const file = textFile(source, name, options.encoding);
  if (format === "text") return readText(file, options);
  if (format === "jsonl") return readJsonLines(file, options);
  const { readCsv } = await import("./csv.ts");
  return readCsv(file, options);
}
