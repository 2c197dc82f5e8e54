// A plain file that only a layout describes.
import type { Charset } from "../../../codecs/charset.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import type { ByteSource } from "../../media/source.ts";
import { compareFits, sampleOf, sampleSize, trial } from "../../records/fit.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { bytesIn } from "../../records/layout/words.ts";

const STRETCH = 1 << 16;

/** The first records, if each has `length` bytes. */
export function evenSample(payload: ByteSource, length: number, count: number): Uint8Array[] {
  const bytes = payload.read(0, length * count);
  return Array.from({ length: Math.floor(bytes.length / length) }, (_, index) =>
    bytes.subarray(index * length, (index + 1) * length),
  );
}

/** Records with nothing between them, each as long as its own counts and kind make it. */
export function* selfMeasured(payload: ByteSource, layout: RecordLayout): Generator<RecordRun> {
  let [bytes, start, at]: [Uint8Array, number, number] = [new Uint8Array(0), 0, 0];
  let doubt: string | undefined;
  for (let number = 1; at < payload.size; number++) {
    const isShort = at + layout.recordLength > start + bytes.length && start + bytes.length < payload.size;
    if (isShort) [bytes, start] = [payload.read(at, STRETCH + layout.recordLength), at];
    const rest = bytes.subarray(at - start, at - start + layout.recordLength);
    const { end, miscounted } = layout.place(rest);
    const length = Math.max(bytesIn(end, layout.isWords), 1);
    if (miscounted.length > 0)
      doubt ??= `the count in record ${number} makes no sense, so it is not known where records start`;
    if (length > rest.length) doubt ??= "the file ends within it";
    yield oneRecord(number, rest.subarray(0, length), { doubt });
    at += length;
  }
}

/** Whether records differ in length and follow one another, rather than each taking the room of the longest. */
export function isSelfMeasured(payload: ByteSource, layout: RecordLayout, charset: Charset): boolean {
  if (layout.fixedPlacement !== undefined) return false;
  const own = sampleOf(firstRuns(selfMeasured(payload, layout), sampleSize(layout)), layout, charset);
  if (own.every(({ length }) => length === layout.recordLength)) return false;
  const isSound =
    own.length === sampleSize(layout) || own.reduce((size, { length }) => size + length, 0) === payload.size;
  const even = evenSample(payload, layout.recordLength, sampleSize(layout));
  const evenLayouts = layout.mayBeFull ? [layout, layout.with({ arrays: "full" })] : [layout];
  if (payload.size % layout.recordLength === 0)
    return isSound && evenLayouts.every((other) => compareFits([layout, own], [other, even]) < 0);
  return evenLayouts.every((other) => even.length === 0 || trial(layout, own).invalid <= trial(other, even).invalid);
}

function* firstRuns(runs: Iterable<RecordRun>, count: number): Generator<RecordRun> {
  for (const run of runs) {
    if (run.number > count) return;
    yield run;
  }
}
