// Records as rows of named fields: the quick way where it can be, and the plain way where it declines.
import { JsonOutput } from "../../../codecs/transcription/json-output.ts";
import type { DataRecord, RecordRun } from "../../access/records.ts";
import { invalidLeaves } from "../layout/faults.ts";
import { fieldBytes } from "../layout/field-bytes.ts";
import type { Placement } from "../layout/placement.ts";
import type { RecordLayout } from "../layout/record-layout.ts";
import { RowPrinter, type RecordPlace } from "../transcription/row-printer.ts";
import { readRecord, tellRemarks, textFault, type RowForm, type RowOptions } from "./rows.ts";

const CHUNK = 1 << 18;
/** The characters of all the flaws that are remembered. */
const MOST_FLAWS = 1 << 17;

function recordAt({ bytes, length, stride, number, text, doubt }: RecordRun, index: number): DataRecord {
  return { number: number + index, bytes: bytes.subarray(index * stride, index * stride + length), text, doubt };
}

/** Writes each record to one of several outputs, and tells the options of all that is amiss in it. */
class RowWriter {
  readonly outputs: readonly JsonOutput[];
  readonly #printers: readonly RowPrinter[];
  readonly #place: RecordPlace = { bytes: new Uint8Array(0), start: 0, length: 0, number: 0 };
  readonly #verdicts = new Map<Placement, Map<string, boolean>>();
  #roomForVerdicts = MOST_FLAWS;

  constructor(
    private readonly layout: RecordLayout,
    private readonly options: RowOptions,
    private readonly forms: readonly RowForm[],
    private readonly choose: (placement: Placement) => number,
  ) {
    this.outputs = forms.map(() => new JsonOutput());
    this.#printers = forms.map(({ notation }, form) => new RowPrinter(layout, notation, this.outputs[form]));
    forms.forEach(({ header }, form) => this.outputs[form].raw(header));
  }

  /** Gives the output that it chose. */
  write(run: RecordRun, index: number): number {
    return this.#quickly(run, index) ?? this.#plainly(recordAt(run, index));
  }

  #quickly(run: RecordRun, index: number): number | undefined {
    const { layout, options } = this;
    if (run.doubt !== undefined || textFault(run, layout, options.charset) !== undefined) return undefined;
    const place = this.#placeOf(run, index);
    const placement = layout.knownPlacement(place.bytes, place.start, place.length);
    if (placement === undefined) return undefined;
    const form = this.choose(placement);
    const printer = this.#printers[form];
    if (!printer.print(place, placement)) return undefined;
    if (printer.flaws === "" || this.#isHarmless(printer.flaws, place, placement))
      tellRemarks(place, layout, placement, options);
    else readRecord(recordAt(run, index), layout, options);
    return form;
  }

  /** A view that is not valid is no fault where another suits the bytes, and a file may have one in every record. */
  #isHarmless(flaws: string, { bytes, start, length }: RecordPlace, placement: Placement): boolean {
    const verdicts = this.#verdicts.get(placement) ?? new Map<string, boolean>();
    this.#verdicts.set(placement, verdicts);
    if (!verdicts.has(flaws) && this.#roomForVerdicts > 0) {
      const reading = this.layout.read(bytes.subarray(start, start + length));
      verdicts.set(flaws, invalidLeaves(this.layout, reading).length === 0);
      this.#roomForVerdicts -= flaws.length;
    }
    return verdicts.get(flaws) === true;
  }

  #placeOf(run: RecordRun, index: number): RecordPlace {
    const place = this.#place;
    const ofText = run.text === undefined || this.layout.isWords ? undefined : fieldBytes(run, this.options.charset);
    place.bytes = ofText ?? run.bytes;
    place.start = index * run.stride;
    place.length = ofText?.length ?? run.length;
    place.number = run.number + index;
    return place;
  }

  #plainly(record: DataRecord): number {
    const reading = readRecord(record, this.layout, this.options);
    const form = this.choose(reading.placement);
    this.outputs[form].raw(this.forms[form].lineOf(record, reading));
    return form;
  }
}

/** Each record goes to the form that `choose` names. A chunk is good only until the next is asked for. */
export function* rowChunks(
  runs: Iterable<RecordRun>,
  layout: RecordLayout,
  options: RowOptions,
  forms: readonly RowForm[],
  choose: (placement: Placement) => number,
): Generator<[form: number, chunk: Uint8Array]> {
  const writer = new RowWriter(layout, options, forms, choose);
  for (const run of runs) {
    for (let index = 0; index < run.count; index++) {
      const form = writer.write(run, index);
      if (writer.outputs[form].used >= CHUNK) yield [form, writer.outputs[form].take()];
    }
  }
  for (const [form, output] of writer.outputs.entries()) yield [form, output.take()];
}
