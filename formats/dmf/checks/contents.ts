import { plural } from "../../../codecs/wording.ts";
import { rules } from "../rules.ts";
import { describeCode, firstStranger } from "../volume/characters.ts";
import type { Fault } from "../volume/faults.ts";
import type { Pack } from "../volume/pack.ts";
import { placedRecords } from "../volume/placement.ts";
import { textPast, type PlacedRecord } from "../volume/records.ts";
import { DATA, LONGEST_RECORD, SECTOR } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import type { SurveyedFile } from "../volume/surveyed.ts";
import { withStrays } from "./losses.ts";
import { straysOf } from "./lost-files.ts";

/** The sectors of the pack that no chain has. Any that the image holds beyond the pack are not counted. */
export function lostSectors({ tracer, volume }: Survey): number[] {
  return tracer.loose().filter((sector) => sector < Number(volume.sectors));
}

function* characterFaults(pack: Pack, file: string, { number, sectors }: PlacedRecord): Generator<Fault> {
  for (const [index, sector] of sectors.entries()) {
    const at = firstStranger(pack.read(sector).subarray(0, DATA));
    if (at < 0) continue;
    const offset = sector * SECTOR + at;
    const place = `record ${number}, column ${index * DATA + at + 1}`;
    const shown = describeCode(pack.medium.payload.read(offset, 1)[0], pack.charset);
    yield {
      rule: rules.character,
      offset,
      file,
      message: `${file}, ${place}: ${shown} is not one of the 64 characters`,
    };
  }
}

/** Text that a record length cuts off. Our writers leave blanks there, unless an FCB gives a larger size. */
export function lengthFaults(
  pack: Pack,
  file: string,
  records: readonly PlacedRecord[],
  length: number,
  dataAt: number = 0,
): Fault[] {
  const reaches = records.map(({ sectors }) => textPast(pack, sectors, length, dataAt));
  const cut = records.filter((_, at) => reaches[at] > 0);
  if (cut.length === 0) return [];
  const reach = Math.min(
    reaches.reduce((most, column) => Math.max(most, column)),
    LONGEST_RECORD,
  );
  const [{ number, sectors }] = cut;
  const found = `there is text up to column ${reach} in ${plural(cut.length, "record")}, from record ${number}`;
  const message = `${file} has records of ${length} characters, but ${found}; extract --salvage --salvage-length ${reach} gives it`;
  return [{ rule: rules.textPastLength, offset: sectors[sectors.length - 1] * SECTOR, file, message }];
}

/** What is wrong inside a file's records. */
export function* recordFaults(survey: Survey, file: SurveyedFile): Generator<Fault> {
  const records = placedRecords(survey, file);
  for (const record of records) yield* characterFaults(survey.pack, file.name, record);
  yield* lengthFaults(survey.pack, file.name, records, file.label.recordSize);
}

/** What a survey does not look at, records and indexes apart. None of it makes a pack unsafe to write. */
export function* packFaults(survey: Survey): Generator<Fault> {
  const { pack, pools, volume, faults } = survey;
  for (const { label: pool, files } of pools) {
    for (const file of files) {
      if (file.label.pool === pool.name || pool.problem !== undefined || file.label.problem !== undefined) continue;
      const message = `the label of ${file.name} names the pool "${file.label.pool}"`;
      yield { rule: rules.wrongPool, offset: file.label.sector * SECTOR, cause: pool.sector, message };
    }
  }
  // A broken label or chain loses sectors too, and has been reported as their cause.
  if (faults.length > 0) return;
  const size = Number(volume.sectors) * SECTOR;
  const excess = pack.medium.payload.size - size;
  if (excess > 0) {
    yield { rule: rules.excess, offset: size, message: `${excess} bytes follow the pack's ${volume.sectors} sectors` };
  }
  const lost = lostSectors(survey);
  if (lost.length > 0) {
    const message = `sectors in no file and no free list: ${lost.length}, from sector ${lost[0]}`;
    // No label counts these sectors, so only the files that still have labels among them are vouched for.
    yield withStrays(
      { rule: rules.lostSectors, offset: lost[0] * SECTOR, message },
      { ...straysOf(survey), areAll: true },
    );
  }
}
