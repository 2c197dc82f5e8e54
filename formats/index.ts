/** `platter`: what can be done with an image of any system. */
export { DecodeError, EncodeError, HostError, InputError, PlatterError, UsageError } from "../codecs/errors.ts";
export type { DumpOptions } from "./dump/write.ts";
export type { Key, KeyCondition } from "./access/keys.ts";
export { LossError } from "./access/losses.ts";
export { orThrow, StatusError, type EngineOutcome } from "./access/outcome.ts";
export type { DataRecord } from "./access/records.ts";
export type { Region } from "./access/regions.ts";
export type { Change, ChangedBytes, LeftAlone } from "./access/repairs.ts";
export type { FileEntry, ChangeReport as Outcome, System, VolumeSet, VolumeSummary } from "./access/system.ts";
export type { Account } from "./api/account.ts";
export { copyFile, type FileCopy } from "./api/change/copy.ts";
export type { FileRequest, FormRequest } from "./api/change/plan.ts";
export { createVolume, importFile, removeFile, renameFile, type NewFile, type NewVolume } from "./api/changes.ts";
export { convertImage, type ConvertedImage } from "./api/convert-image.ts";
export type { ReadOptions } from "./api/detect.ts";
export { diff, type Differences, type DiffRequest, type FileDifference } from "./api/diff/diff.ts";
export type { FieldDifference, RecordDifference } from "./api/diff/records.ts";
export { decodeImage } from "./api/dump.ts";
export { extract, type ExtractedFile, type Extraction, type ExtractRequest } from "./api/extract/extraction.ts";
export type { ExtractReport } from "./api/extract/report.ts";
export { grep, type GrepRequest, type Match, type Search } from "./api/grep.ts";
export { identify, type Identity, type Objection } from "./api/identify.ts";
export { importRecords, type RecordsImport } from "./api/import/import-records.ts";
export { decodeRecords, type RecordsInMemory } from "./api/memory/records.ts";
export type { DecodedStructures } from "./api/memory/structures.ts";
export { proposeLayout, type LayoutProposal, type LayoutRequest } from "./api/layout.ts";
export type { Hasher, NewHasher } from "./api/keep/fixity.ts";
export { keep } from "./api/keep/keep.ts";
export type { Keeping, KeepRequest, KeptFile } from "./api/keep/keeping.ts";
export type { Manifest, ManifestFile, ManifestSource } from "./api/keep/manifest.ts";
export { listFiles, type ListedFile, type Listing } from "./api/listing.ts";
export { mergeReads, type MergeOptions } from "./api/merge/merge-reads.ts";
export type { Dispute, MergedImage, MergedRead, MergeOutcome, MergeReason, MergeReport } from "./api/merge/report.ts";
export { openImage } from "./api/open.ts";
export { usePlugin, type Plugin } from "./api/plugin/use-plugin.ts";
export { repair, type RepairOptions, type RepairReport } from "./api/repair.ts";
export { decodeStructure, encodeStructure } from "./api/structures.ts";
export type { EncodedStructures, StructureRequest } from "./api/structures.ts";
export { transfer } from "./api/transfer.ts";
export { encodeImage, type EncodeOptions } from "./api/undump.ts";
export { validate } from "./api/validate.ts";
export { openVolumes, salvageVolumes, type Volumes } from "./api/volumes.ts";
export { Draft } from "./media/draft.ts";
export { Findings, type Finding, type Lost, type LostRecord, type Rule, type Severity } from "./media/findings.ts";
export type { ImageLabel, Medium } from "./media/medium.ts";
export { imageBytes, type NewImage } from "./media/new-image.ts";
export { catalogue, structureNamed } from "./registry.ts";
export type { DataFormat } from "./records/formats.ts";
export type { MemoryDump } from "./records/listings/listing.ts";
export { parseHexListing, readListing, type ListingOptions } from "./records/listings/read-listing.ts";
export type { InferredField } from "./records/inference/fields.ts";
export { inferLayout, type InferenceOptions, type InferredLayout } from "./records/inference/infer-layout.ts";
export type { Selection } from "./records/selection/select.ts";
export { layoutFromCopybook, type CopybookLayout } from "./records/copybook/index.ts";
export type { CopybookOptions } from "./records/copybook/options.ts";
export { isInvalid, recordLayout, recordLayoutSchema } from "./records/layout/index.ts";
export type {
  Cell,
  FieldDefinition,
  InvalidCell,
  RecordLayout,
  RecordLayoutDefinition,
  RecordLayoutOptions,
  Value,
  Row,
  RowInput,
} from "./records/layout/index.ts";
