export { convert, type Conversion, type ConvertedFile, type ConvertOptions, type FileFigures } from "./convert.ts";
export type { LoadFactor } from "./load-factor.ts";
export { rebuildIndexes, reorganise, type RebuildOptions, type ReorganiseOptions } from "./maintenance.ts";
