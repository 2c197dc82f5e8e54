import { recordRegions, type Region } from "../../access/regions.ts";
import { LABEL, layoutOf, numberLength, type Label } from "../../media/labels/label.ts";
import { numberedLabels } from "../../media/labels/layouts.ts";
import { recordsOf } from "../../media/labels/records.ts";
import type { LabelledVolume } from "../../media/labels/volume.ts";
import type { LabelledFile } from "./files.ts";

function* labelRegions({ form }: LabelledVolume, labels: readonly Label[], file?: string): Generator<Region> {
  const options = { charset: form.charset.name };
  const before = numberLength(form);
  for (const label of labels) {
    const layout = form.isNumbered ? numberedLabels.get(layoutOf(label)) : layoutOf(label);
    const name = `${file === undefined ? "" : `${file} `}${label.identifier} label`;
    const extents = [{ offset: label.offset - before, length: LABEL + before }];
    yield { name, role: "system", file, layout, options, extents };
  }
}

/** Every label and file on one volume, and by default every record. */
export function* regionsOn(
  volume: LabelledVolume,
  files: readonly LabelledFile[],
  byRecord: boolean = true,
): Generator<Region> {
  const { tape } = volume;
  yield* labelRegions(volume, [...volume.labels, ...volume.placeholder]);
  for (const file of files) {
    const section = file.parts.find((part) => part.volume === volume)?.section;
    if (section === undefined) continue;
    yield* labelRegions(volume, section.headers, file.name);
    const records = byRecord ? recordsOf(file.blocks, file.format, () => undefined) : [];
    yield* recordRegions(tape, file.name, records);
    const offset = tape.blockOffset(section.firstBlock);
    const extents = [{ offset, length: tape.blockOffset(section.firstBlock + section.blocks) - offset }];
    yield { name: `${file.name} descriptors and padding`, role: "data", file: file.name, gap: true, extents };
    yield* labelRegions(volume, section.trailers, file.name);
  }
}
