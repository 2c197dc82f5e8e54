import type { Charset } from "../../codecs/charset.ts";
import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { FileEntry, System } from "../access/system.ts";
import type { RecordLayout } from "./layout/record-layout.ts";
import { templateIn, type WithLayout } from "./layout/template.ts";

/** Something to extract: a file, or the blocks of a tape file. */
export interface RecordSource {
  readonly name: string;
  readonly charset: Charset;
  readonly file?: FileEntry;
  readonly system?: System;
  /** Roughly, for showing progress. */
  readonly bytes: number;
  runs(request: RecordRequest): Iterable<RecordRun>;
}

/** A request's layout, fitted to the records of a source. */
export function layoutFor({ system, charset, file }: RecordSource, request: WithLayout): RecordLayout | undefined {
  return templateIn(request)?.fit({ system, charset, recordLength: file?.recordLength || undefined });
}
