/** `platter/os3`: Sperry Univac OS/3's control blocks and labels, and its RIB assembler. */
export { extent } from "./layouts/addresses.ts";
export { cdib } from "./layouts/cdib.ts";
export { errorCodes, functionCodes, type DeviceClass } from "./layouts/codes.ts";
export { format1, format2, format3 } from "./layouts/file-labels.ts";
export { filenameC } from "./layouts/filenamec.ts";
export { keyInformation } from "./layouts/key-information.ts";
export { directoryBlock, directoryEntry, libraryBlock, moduleHeader, textRecord } from "./layouts/library.ts";
export { rcb, recordDescriptor } from "./layouts/records.ts";
export { format4, vol1 } from "./layouts/volume-labels.ts";
export { assembleRib, buildRib, type AssembledRib, type RibOptions } from "./rib/assemble.ts";
export type { RibEntry } from "./rib/entries.ts";
export type { Keyword, RibValues } from "./rib/keywords.ts";
export { rib } from "./rib/layout.ts";
export type { KeySpecification, Register } from "./rib/operands.ts";
export type { RibSpecification } from "./rib/specification.ts";
