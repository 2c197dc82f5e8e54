// The quick way between bytes and JSON gives what decode and encode give, or declines.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { charsets } from "../../codecs/charsets.ts";
import { jsonText } from "../../codecs/json.ts";
import { transcriberOf } from "../../codecs/transcription/compile.ts";
import { JsonInput } from "../../codecs/transcription/json-input.ts";
import { JsonOutput } from "../../codecs/transcription/json-output.ts";
import { unheededIn } from "../../codecs/unheeded.ts";
import { catalogue } from "../../formats/index.ts";

/** A dump gives a structure its bytes, with or without an option that says how many they are. */
const cases = catalogue.flatMap((layout) => {
  const { size, sampleOptions = {} } = layout.declaration;
  const unsized = Object.fromEntries(Object.entries(sampleOptions).filter(([name]) => name !== size?.option));
  return [sampleOptions, ...(size?.option in sampleOptions ? [unsized] : [])]
    .filter((options) => transcriberOf(layout, options) !== undefined)
    .map((options) => [layout.name, options, layout] as const);
});

function printed(step, bytes: Uint8Array) {
  const [json, place] = [new JsonOutput(), { bytes, at: 0, end: bytes.length }];
  return step.print(place, json) && place.at === place.end ? json.take() : undefined;
}

function scanned(step, text: Uint8Array, length: number) {
  const [json, place] = [new JsonInput(text), { bytes: new Uint8Array(length).fill(0xaa), at: 0, end: length }];
  return step.scan(json, place) && place.at === length && json.at === text.length ? place.bytes : undefined;
}

const changes = (values: fc.Arbitrary<number>) => fc.array(fc.tuple(fc.nat(), values, fc.nat(3)), { maxLength: 4 });

it("covers the structures that fill a pack", () => {
  expect(cases.map(([name]) => name)).toEqual(
    expect.arrayContaining([
      ...[
        "toss.data-record",
        "toss.e-index-block",
        "toss.free-chain-record",
        "toss.s-index-record",
        "toss.s-master-record",
      ],
      ...["os3.miram-fixed-slot", "os3.miram-variable-slot", "os3.index-leaf", "os3.index-branch"],
    ]),
  );
});

describe.each(cases)("%s, with %j", (_, given, layout) => {
  const sample = layout.encode(layout.declaration.sample, layout.declaration.sampleOptions);
  const ways = [undefined, ...charsets.filter(({ name }) => /latin1|037|sixbit|-dk/.test(name))].map((charset) => {
    const options = { ...given, charset: charset?.name };
    return { options, step: transcriberOf(layout, options) };
  });
  const mutants = changes(fc.nat(255)).map((edits) => {
    const bytes = sample.slice();
    for (const [at, byte, more] of edits)
      bytes.fill(byte, (at % 48) % bytes.length, ((at % 48) % bytes.length) + more ** 2 + 1);
    return bytes;
  });

  it("takes its sample both ways", () => {
    expect(scanned(ways[0].step, printed(ways[0].step, sample)!, sample.length)).toEqual(sample);
  });

  it("prints what decode gives, and scans it back", () => {
    fc.assert(
      fc.property(mutants, fc.constantFrom(...ways), (bytes, { options, step }) => {
        const text = printed(step, bytes);
        if (text === undefined) return;
        const value = layout.decode(bytes, 0, options);
        expect(new TextDecoder().decode(text)).toBe(jsonText(value));
        expect(layout.encode(value, options, bytes.length)).toEqual(bytes);
        expect(scanned(step, text, bytes.length) ?? bytes).toEqual(bytes);
      }),
    );
  });

  it("scans edited JSON only to what encode makes of it, with no warning", () => {
    const typed = fc.constantFrom(...new TextEncoder().encode('0019af AZ"\\u,{}æ€'));
    fc.assert(
      fc.property(mutants, fc.constantFrom(...ways), changes(typed), (bytes, { options, step }, edits) => {
        const text = [...(printed(step, bytes) ?? [])];
        for (const [at, byte, how] of edits.slice(0, 2))
          text.splice(at % text.length, how === 0 ? 0 : 1, ...(how === 1 ? [] : [byte]));
        const made = scanned(step, Uint8Array.from(text), bytes.length);
        if (made === undefined) return;
        const value = JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(Uint8Array.from(text)));
        expect(made).toEqual(layout.encode(value, options, bytes.length));
        expect(unheededIn(layout, value, { bytes: made, options, wasDecoded: true })).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });
});
