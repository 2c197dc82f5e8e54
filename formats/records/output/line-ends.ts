import type { Charset } from "../../../codecs/charset.ts";
import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";

/** The positions in a run of the records that have one of `codes`, but for `last` as their last byte. */
function holding({ bytes, count, length, stride }: RecordRun, codes: readonly number[], last: number): number[] {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, (count - 1) * stride + length));
  const found = new Set<number>();
  for (const code of codes)
    for (let at = buffer.indexOf(code); at >= 0; at = buffer.indexOf(code, at + 1)) {
      const place = count === 1 ? at : at % stride;
      if (place < length - Number(code === last)) found.add(count === 1 ? 0 : Math.floor(at / stride));
    }
  return [...found].sort((left, right) => left - right);
}

/** Passes records on, and warns of those that would make more than one line of text. */
export function* watchingLineEnds(
  name: string,
  runs: Iterable<RecordRun>,
  { units }: Charset,
  warn: (message: string) => void,
): Generator<RecordRun> {
  const [feed, back] = [units.indexOf(0x0a), units.indexOf(0x0d)];
  const codes = [feed, back].filter((code) => code >= 0);
  let [count, first] = [0, 0];
  for (const run of runs) {
    const { text, ending } = run;
    // A print line's own ending is no fault.
    const found =
      text === undefined
        ? run.count > 0
          ? holding(run, codes, back)
          : []
        : ending === undefined && /\n|\r./s.test(text)
          ? [0]
          : [];
    if (count === 0 && found.length > 0) first = run.number + found[0];
    count += found.length;
    yield run;
  }
  if (count > 0)
    warn(
      `${name} has line ends inside ${plural(count, "record")} (the first is record ${first}), so its lines are not its records; --format jsonl keeps them apart`,
    );
}
