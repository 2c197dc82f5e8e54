import { ENDINGS } from "../../../../formats/records/formats.ts";
import type { FileModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { button, el, fill } from "../../kit/dom.ts";
import { download } from "../../kit/download.ts";
import { counted } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { Records } from "../data/records.ts";
import { savedChunks } from "../data/saved-file.ts";

const FORMAT_NAMES = { raw: "Raw", text: "Text", csv: "CSV", jsonl: "JSON Lines" } as const;

export type SaveFormat = keyof typeof FORMAT_NAMES;

/** For `extract`, a file is its `tapeFile` if it has one, and otherwise its `name` and `isDeleted`. */
export type SaveFile = (file: FileModel, format: SaveFormat) => unknown;

/** What a saved file lacks or may have wrong, a sentence each. */
function caveats({ file, count, doubtful }: Records, contents: Contents): string[] {
  const { loss, problem, isCut } = file;
  const lost = count === 0 ? "all its records" : `at least ${counted(loss?.least ?? 0, "record")}`;
  const hasErrors = contents.hasGeneralErrors || contents.faultsOf(file).at(0)?.severity === "error";
  return [
    loss !== undefined && `The saved file will lack ${lost}.`,
    problem !== undefined && isCut !== true && "The saved file will end where reading stopped.",
    doubtful > 0 && `${counted(doubtful, "record")} may be wrong; CSV and JSON Lines mark each with $doubt.`,
    loss === undefined && hasErrors && "There are errors that may affect this file; see Findings.",
  ].filter((caveat) => caveat !== false);
}

/** The buttons that save one file, and what must be known of the result. */
export function saveView(records: Records, contents: Contents, hostSaves: SaveFile | undefined): HTMLElement {
  const outcome = el("div", { class: "outcome", role: "status" });
  const saveHere: SaveFile = ({ name }, format) => {
    const warnings: string[] = [];
    const chunks = savedChunks(records, format, (warning) => warnings.push(warning));
    const fileName = download(chunks, name, ENDINGS[format][0]);
    const lines = warnings.map((warning) => el("p", {}, badge("warning", "Warning"), ` ${warning}`));
    fill(outcome, el("p", { class: "quiet" }, `Saved as ${fileName}`), ...lines);
  };
  const isRefused = hostSaves === undefined && records.file.isCut === true;
  const buttons = (Object.keys(FORMAT_NAMES) as SaveFormat[]).map((format) =>
    button(
      { class: "button", "aria-label": `Save as ${FORMAT_NAMES[format]}`, disabled: isRefused ? "" : undefined },
      () => (hostSaves ?? saveHere)(records.file, format),
      FORMAT_NAMES[format],
    ),
  );
  const said = isRefused
    ? ["This page holds only part of the file, so it cannot save it. platter extract can."]
    : caveats(records, contents);
  return el(
    "div",
    { class: "save" },
    el("div", { class: "actions" }, el("span", { class: "quiet" }, "Save as"), ...buttons),
    said.length > 0 && el("p", { class: "caveat" }, said.join(" ")),
    outcome,
  );
}
