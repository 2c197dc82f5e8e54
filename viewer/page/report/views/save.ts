import type { FileModel } from "../../../report/model.ts";
import { button, el } from "../../kit/dom.ts";

const FORMAT_NAMES = { raw: "Raw", text: "Text", csv: "CSV", jsonl: "JSON Lines" } as const;

export type SaveFormat = keyof typeof FORMAT_NAMES;

/** For `extract`, a file is its `tapeFile` if it has one, and otherwise its `name` and `isDeleted`. */
export type SaveFile = (file: FileModel, format: SaveFormat) => unknown;

export function saveButtons(file: FileModel, save: SaveFile): HTMLElement {
  const buttons = (Object.keys(FORMAT_NAMES) as SaveFormat[]).map((format) =>
    button(
      { class: "button", "aria-label": `Save as ${FORMAT_NAMES[format]}` },
      () => save(file, format),
      FORMAT_NAMES[format],
    ),
  );
  return el("div", { class: "actions save" }, el("span", { class: "quiet" }, "Save as"), ...buttons);
}
