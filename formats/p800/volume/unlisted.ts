import { rules } from "../rules.ts";
import { recordLengthIn } from "./contents.ts";
import { madeUpName } from "./directory.ts";
import type { Fault, StoredFile } from "./model.ts";
import type { Sectors } from "./sectors.ts";
import { entryPlace } from "./table.ts";

/** The made-up name of a file that only its granule table shows. Its contents decide the type. */
export function unlistedName(
  sectors: Sectors,
  address: number,
  granules: StoredFile["granules"],
): Pick<StoredFile, "name" | "type"> {
  return { name: madeUpName("G", address), type: recordLengthIn(sectors, granules) === undefined ? "UF" : "SC" };
}

export function unlistedFault(file: StoredFile): Fault {
  const message = "no directory entry leads to this granule table, so the name and the type are made up";
  return { rule: rules.fileUnlisted, ...entryPlace(file.granules[0] ?? 0, 0), file, message };
}
