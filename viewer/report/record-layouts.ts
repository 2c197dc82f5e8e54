// Which files the layouts of `--layout` describe.
import { UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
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

export function fieldsModelOf({ definition, charset, tree, sign }: RecordLayout): FieldsModel {
  const arrays = tree.isShrunk ? "shrunk" : "full";
  return { definition: { ...definition, arrays }, charset: charset.name, sign };
}

/** The fields of each file that has a layout. */
export function layoutsByFile(given: readonly FileLayout[], volumes: Volumes): Map<string, FieldsModel> {
  const [files, system] = [shownFiles(volumes), volumes.owner];
  const nameOf = (name: string): string =>
    system === undefined ? findByName("file", name, files, (file) => file.name).name : volumes.file(name).name;
  const layouts = new Map<string, FieldsModel>();
  for (const { layout, layoutName = "the layout", files: names = [] } of given) {
    const wanted = names.map(nameOf);
    const { fit } = layoutTemplate(layout, layoutName);
    const { recordLength } = fit({ system, charset: volumes.charsetOf(), recordLength: undefined });
    const described =
      wanted.length > 0
        ? files.filter(({ name }) => wanted.includes(name))
        : filesThatFit(files, recordLength, layoutName);
    for (const file of described) {
      const fitted = layoutFor({ ...file, system }, { layout, layoutName });
      if (fitted !== undefined) layouts.set(file.name, fieldsModelOf(fitted));
    }
  }
  return layouts;
}
