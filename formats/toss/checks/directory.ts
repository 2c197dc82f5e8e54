import { SECTOR } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { endOf } from "../volume/spans.ts";
import type { Volume } from "../volume/volume.ts";
import { checkLabel } from "./label.ts";
import { RULES } from "./rules.ts";
import { checkSpace } from "./space.ts";
import { checkEntries, checkSections } from "./vtoc.ts";

/** Reports the first FSAT or VTOC sector that the container could not read, and returns whether there is none. */
function checkReadable(volume: Volume): boolean {
  const { directory, disk } = volume;
  if (directory === undefined) return false;
  for (let sector = directory.fsat.base; sector < endOf(directory.vtoc); sector++) {
    // An image that is cut short has been reported as that.
    if (sector >= disk.sectors) return false;
    const flaw = disk.damage(sector * SECTOR, SECTOR);
    if (flaw === undefined) continue;
    const [table, cost] =
      sector < directory.vtoc.base ? ["FSAT", "free space is unknown"] : ["VTOC", "files may be missing from the list"];
    volume.report(
      RULES.unreadable,
      sector * SECTOR,
      `the ${table} has a ${flaw.kind} sector (${flaw.place}), so ${cost}`,
    );
    return false;
  }
  return true;
}

/** Everything that can be checked without reading the files through: labels, VTOCs and free space. */
export function checkDirectories(volumes: readonly Volume[], files: readonly ExtentFile[]): void {
  const hasFsat = volumes.map((volume) => {
    const isLabelled = checkLabel(volume);
    if (volume.name !== "" && volumes.slice(0, volume.index).some((other) => other.name === volume.name)) {
      volume.report(RULES.volumeRepeated, 0, `an earlier image also holds a volume named ${volume.name}`);
    }
    const isReadable = checkReadable(volume);
    for (const { address } of volume.garbled) {
      volume.report(
        RULES.vtocGarbled,
        address,
        "a VTOC record is not free, and describes no extent; a file may be missing from the list",
      );
    }
    return isLabelled && isReadable;
  });
  files.forEach(checkEntries);
  volumes.forEach((volume, at) => checkSpace(volume, files, hasFsat[at]));
  files.forEach(checkSections);
  for (const file of files) {
    if (file.stretches.some(({ disk, entry }) => endOf(entry) > disk.sectors)) file.errors.add(RULES.imageCut);
  }
}
