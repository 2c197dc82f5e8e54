import { concatBytes, ebcdic037 } from "../../codecs/index.ts";
import { createVolume, Draft, imageBytes, importFile, openImage, structureNamed, type ReadOptions } from "../../formats/index.ts";
import { memorySource, recordDescriptor } from "../../formats/media/index.ts";

const STAFF = ["0001 ABEL     CLERK", "0002 BAKER    TELLER", "0003 CHARLIE  MANAGER"];
const NOTES = ["THIS TAPE IS SYNTHETIC.", "ITS RECORDS VARY IN LENGTH,", "AND SOME OF THEM ARE TOO LONG FOR ONE BLOCK."];

/** A tape with a file of fixed records, and one of spanned records. */
function tape(name: string, container: string, spanned: string, form: ReadOptions): Uint8Array {
  const { image } = createVolume({ system: "labelled-tape", name }, { owner: "PLATTER", ...form });
  const draft = new Draft(openImage(imageBytes(image, container), name, { container }));
  const created = "1983-06-01";
  importFile(draft, { name: "STAFF", records: STAFF, recordLength: 40, blocking: 2 }, { created });
  importFile(draft, { name: "NOTES", records: NOTES }, { created, recordFormat: spanned, blockSize: 48 });
  return draft.toBytes();
}

function diskette(): Uint8Array {
  const [sector, track] = [128, 26];
  const sectors = new Uint8Array(77 * track * sector).fill(ebcdic037.space);
  const extent = { first: "01001", last: "01026", endOfData: "01004" };
  sectors.set(structureNamed("diskette.vol1").encode({ serial: "DISK01", version: "W" }), 6 * sector);
  sectors.set(structureNamed("diskette.hdr1").encode({ name: "STAFF", blockLength: "  080", ...extent }), 7 * sector);
  STAFF.forEach((line, index) => sectors.set(ebcdic037.encode(line), (track + index) * sector));
  return imageBytes({ kind: "disk", payload: memorySource(sectors) }, "imd");
}

export function samples(): Record<string, Uint8Array | string> {
  return {
    "ibm-labels.aws": tape("IBM001", "aws", "VBS", {}),
    "ansi-labels.tap": tape("ANSI01", "simh", "SB", { labelCode: "ascii" }),
    "block-numbers.het": tape("NUM001", "het", "VBS", { blockNumbers: "yes" }),
    "ibm-diskette.imd": diskette(),
    "staff.vb": concatBytes(STAFF.flatMap((line) => [recordDescriptor.encode({ length: 4 + line.length }), ebcdic037.encode(line)])),
  };
}
