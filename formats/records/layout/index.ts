// Records as named fields. `platter` exports all of this.
export { recordLayoutSchema, type FieldDefinition, type RecordLayoutDefinition } from "./definition.ts";
export { recordLayout, type RecordLayout, type RecordLayoutOptions } from "./record-layout.ts";
export { isInvalid, type Cell, type InvalidCell, type Row, type RowInput, type Value } from "./row.ts";
