import { isWithin } from "../../../codecs/ranges.ts";
import { createEFile } from "../indexes/e-file.ts";
import { createSFile } from "../indexes/s-file.ts";
import { bestBlocking, SECTOR } from "../volume/blocking.ts";
import { checkUserName } from "../volume/names.ts";
import type { FileStore, NewFile, RecordFile } from "../volume/record-file.ts";
import { checkFormat, checkNewKeys } from "./open-rules.ts";
import { failure, type Failure } from "./outcome.ts";
import { isEdm, type FileOrganisation, type FileParameters, type Package } from "./parameters.ts";

/** Makes the files of an OPEN .SOUT or .DOUT. They are formatted at once, so a crash leaves nothing undefined. */
export function createFile(
  store: FileStore,
  handler: Package,
  organisation: FileOrganisation,
  parameters: FileParameters,
): RecordFile | Failure {
  const { name, keys = [], indexVolume, indexBlocks, created, retention } = parameters;
  const { recordLength = organisation === "L" ? SECTOR : 0 } = parameters;
  const { blocking = handler === "ADM" || recordLength < 1 ? 1 : bestBlocking(recordLength) } = parameters;
  const sections = (parameters.sections ?? []).flatMap(({ volume, records = 0 }) =>
    records > 0 ? [{ volume, records }] : [],
  );
  const objection =
    checkFormat(handler, organisation, "DOUT", recordLength, blocking) ??
    (organisation === "indexed" ? checkNewKeys(handler, keys, recordLength) : undefined);
  if (objection !== undefined) return objection;
  if (sections.length === 0 || !isWithin(indexBlocks ?? 1, 1, 2 ** 32 - 1)) {
    const message = "a new file needs a section of at least one record, and an I-file at least one block";
    return failure("incorrect file descriptor parameter", message);
  }
  if (organisation !== "indexed" && keys.length > 0) {
    return failure("incorrect file organisation", `a file of organisation ${organisation} takes no keys`);
  }
  checkUserName(name, organisation);
  const data: NewFile = { name, organisation: "S", recordLength, blocking, sections, created, retention };
  if (organisation === "standard") return store.createFiles([data])[0];
  if (organisation !== "indexed") return store.createFiles([{ ...data, organisation }])[0];
  if (!isEdm(handler)) return createSFile(store, { data, keys, indexVolume });
  return createEFile(store, { data: { ...data, organisation: "D" }, keys, indexVolume, indexBlocks });
}
