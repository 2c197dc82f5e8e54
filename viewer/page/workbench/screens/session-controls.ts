// Controls that choose among what is open.
import type { FileModel } from "../../../report/model.ts";
import { listBox, type Control, type Option } from "../parts/form.ts";
import type { Session } from "../session.ts";

export function fileOptions({ report }: Session): Option<FileModel>[] {
  return report.files.map((file) => [file.isDeleted ? `${file.name} (deleted)` : file.name, file]);
}

/** It is hidden if there is only one image. */
export function volumeBox({ report }: Session): Control<number> {
  const options = report.volumes.map(({ image }, volume): Option<number> => [image, volume]);
  const control = listBox({ label: "Image" }, options);
  control.element.hidden = options.length === 1;
  return control;
}
