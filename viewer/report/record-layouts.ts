// Which files the layouts of `--layout` describe.
import { readLayout } from "../../cli/row-flags.ts";
import type { Terminal } from "../../cli/terminal.ts";
import { UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import type { Volumes } from "../../formats/api/volumes.ts";
import { shownFiles, type ShownFile } from "./contents.ts";
import type { FieldsModel } from "./model.ts";

const lengthOf = ({ file }: ShownFile): number => file?.recordLength ?? 0;

/** The files whose records have the layout's length; failing that, those that are longer, or of unknown length. */
function filesThatFit(files: readonly ShownFile[], length: number, path: string): ShownFile[] {
  const own = files.filter(({ file }) => file?.partOf === undefined);
  const exact = own.filter((file) => lengthOf(file) === length);
  const fitting = exact.length > 0 ? exact : own.filter((file) => lengthOf(file) > length || lengthOf(file) === 0);
  if (fitting.length > 0) return fitting;
  throw new UsageError(`${path} describes records of ${length} bytes, and no file here has records so long`);
}

/** The fields of each file that has a layout. `names` pair with `paths` in order, or all take the only one. */
export function layoutsByFile(
  paths: readonly string[],
  names: readonly string[],
  volumes: Volumes,
  terminal: Terminal,
): Map<string, FieldsModel> {
  if (names.length > 0 && paths.length !== 1 && paths.length !== names.length)
    throw new UsageError("--file says which file a layout describes; give one --layout, or one for each --file");
  const [files, system] = [shownFiles(volumes), volumes.owner];
  const named = names.map((name) =>
    system === undefined ? findByName("file", name, files, (file) => file.name).name : volumes.file(name).name,
  );
  const layouts = new Map<string, FieldsModel>();
  for (const [position, path] of paths.entries()) {
    const { fit } = readLayout(path, terminal);
    const wanted = paths.length === 1 ? named : named.slice(position, position + 1);
    const { recordLength } = fit({ system, charset: volumes.charsetOf(), recordLength: undefined });
    const described =
      wanted.length > 0 ? files.filter(({ name }) => wanted.includes(name)) : filesThatFit(files, recordLength, path);
    for (const file of described) {
      const { columns } = fit({ system, charset: file.charset, recordLength: lengthOf(file) || undefined });
      const fields = columns.map(({ field, charset }) => ({ ...field, charset: charset.name }));
      layouts.set(file.name, { fields, sign: system?.zonedSign });
    }
  }
  return layouts;
}
