import { describeCode, firstStranger } from "../volume/characters.ts";
import type { Pack } from "../volume/pack.ts";
import { DATA, SECTOR, sectorsPerRecord } from "../volume/sectors.ts";
import type { Survey, SurveyedFile } from "../volume/survey.ts";
import { rules, type Fault } from "./rules.ts";

/** The sectors of the pack that no chain has. Any that the image holds beyond the pack are not counted. */
export function lostSectors({ tracer, volume }: Survey): number[] {
  return tracer.loose().filter((sector) => sector < Number(volume.sectors));
}

function* characterFaults(pack: Pack, { name: file, label, data }: SurveyedFile): Generator<Fault> {
  const span = sectorsPerRecord(label.recordSize);
  for (const [index, sector] of data.sectors.entries()) {
    const at = firstStranger(pack.read(sector).subarray(0, DATA));
    if (at < 0) continue;
    const offset = sector * SECTOR + at;
    const place = `record ${Math.floor(index / span) + 1}, column ${(index % span) * DATA + at + 1}`;
    const shown = describeCode(pack.medium.payload.read(offset, 1)[0], pack.charset);
    yield {
      rule: rules.character,
      offset,
      file,
      message: `${file}, ${place}: ${shown} is not one of the 64 characters`,
    };
  }
}

/** What a survey does not look at, indexes apart. None of it makes a pack unsafe to write. */
export function* contentFaults(survey: Survey): Generator<Fault> {
  const { pack, pools, volume, faults } = survey;
  for (const { label: pool, files } of pools) {
    for (const file of files) {
      yield* characterFaults(pack, file);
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
    yield { rule: rules.lostSectors, offset: lost[0] * SECTOR, message };
  }
}
