// Which files the layouts of `--layout` describe.
import { UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import { filledTapeFiles } from "../../formats/api/sources.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import type { RecordLayout } from "../../formats/records/layout/record-layout.ts";
import { layoutTemplate, type WithLayout } from "../../formats/records/layout/template.ts";
import { layoutFor } from "../../formats/records/source.ts";
import { shownFiles, type ShownFile } from "./contents.ts";
import type { FieldsModel } from "./model.ts";

export interface FileLayout extends WithLayout {
  /** The files that it describes; by default those whose records fit it. */
  readonly files?: readonly string[];
}

const lengthOf = ({ file }: ShownFile): number => file?.recordLength ?? 0;

/** The files whose records have the layout's length; failing that, those that are longer, or of unknown length. */
function filesThatFit(files: readonly ShownFile[], length: number, name: string): ShownFile[] {
  const own = files.filter(({ file }) => file?.partOf === undefined);
  const exact = own.filter((file) => lengthOf(file) === length);
  const fitting = exact.length > 0 ? exact : own.filter((file) => lengthOf(file) > length || lengthOf(file) === 0);
  if (fitting.length > 0) return fitting;
  throw new UsageError(`${name} describes records of ${length} bytes, and no file here has records so long`);
}

/** @internal */
export function fieldsModelOf({ definition, charset, tree, sign, recordLength }: RecordLayout): FieldsModel {
  const arrays = tree.isShrunk ? "shrunk" : "full";
  return { definition: { ...definition, arrays }, charset: charset.name, sign, recordLength };
}

/** The fields of each file that has a layout. */
export function layoutsByFile(given: readonly FileLayout[], volumes: Volumes): Map<string, FieldsModel> {
  const [files, system] = [shownFiles(volumes), volumes.owner];
  const onTape = filledTapeFiles(volumes);
  const named = (name: string): ShownFile => {
    if (system === undefined) return findByName("file", name, files, (file) => file.name);
    return onTape.find((file) => file.name === name) ?? volumes.source(volumes.file(name));
  };
  const layouts = new Map<string, FieldsModel>();
  for (const { layout, layoutName = "the layout", files: names = [] } of given) {
    const { fit } = layoutTemplate(layout, layoutName);
    const { recordLength } = fit({ system, charset: volumes.charsetOf(), recordLength: undefined });
    const described = names.length > 0 ? names.map(named) : filesThatFit(files, recordLength, layoutName);
    for (const file of described) {
      const fitted = layoutFor({ ...file, system }, { layout, layoutName });
      if (fitted !== undefined) layouts.set(file.name, fieldsModelOf(fitted));
    }
  }
  return layouts;
}
