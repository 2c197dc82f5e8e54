// Records as named fields. `platter` exports all of this.
export type { FieldDefinition, RecordLayoutDefinition } from "./definition.ts";
export { recordLayout, type RecordLayout, type RecordLayoutOptions } from "./record-layout.ts";
export { isInvalid, type Cell, type InvalidCell, type Row, type RowInput, type Value } from "./row.ts";
export { recordLayoutSchema } from "./schema.ts";
