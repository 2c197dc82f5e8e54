// Saving a file's records, as `platter extract` writes them.
import type { RecordRun } from "../../../../formats/access/records.ts";
import { ENDINGS } from "../../../../formats/records/formats.ts";
import { InvalidFields } from "../../../../formats/records/output/invalid-fields.ts";
import { writeRecords } from "../../../../formats/records/output/write-records.ts";
import { NONE, type FileModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { button, el, fill } from "../../kit/dom.ts";
import { download } from "../../kit/download.ts";
import { counted } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { Records } from "../data/records.ts";

const FORMAT_NAMES = { raw: "Raw", text: "Text", csv: "CSV", jsonl: "JSON Lines" } as const;

export type SaveFormat = keyof typeof FORMAT_NAMES;

/** For `extract`, a file is its `tapeFile` if it has one, and otherwise its `name` and `isDeleted`. */
export type SaveFile = (file: FileModel, format: SaveFormat) => unknown;

function* runsOf(records: Records): Generator<RecordRun> {
  for (let row = 0; row < records.count; row++) yield records.run(row);
}

const doubtsIn = ({ columns }: Records): number => columns.doubt.filter((doubt) => doubt !== NONE).length;

/** Offers the records that the page holds as a download. */
function save(records: Records, format: SaveFormat): { fileName: string; warnings: string[] } {
  const { file, charset, layout } = records;
  const [invalid, warnings] = [new InvalidFields(), new Array<string>()];
  const chunks = writeRecords(runsOf(records), format, layout, {
    name: file.name,
    charset,
    delimiter: ",",
    decimal: undefined,
    numbered: false,
    isShown: false,
    longest: layout?.definition.recordLength === undefined ? (layout?.recordLength ?? Infinity) : Infinity,
    hasDoubts: () => doubtsIn(records) > 0,
    onInvalid: (number, { field, size }, cell) => invalid.note(file.name, number, field, cell, size),
    onRemark: (number, remark) => invalid.remark(file.name, number, remark),
    warn: (warning) => warnings.push(warning),
  });
  const fileName = download(chunks, file.name, ENDINGS[format][0]);
  return { fileName, warnings: [...warnings, ...invalid.warnings] };
}

/** What a saved file lacks or may have wrong, a sentence each. */
function caveats(records: Records, contents: Contents): string[] {
  const [{ loss, problem, isCut }, doubts] = [records.file, doubtsIn(records)];
  const lost =
    loss !== undefined && (loss.least > 0 ? `at least ${counted(loss.least, "lost record")}` : "all its records");
  return [
    lost && `What is saved lacks ${lost}.`,
    problem !== undefined && isCut !== true && "What is saved ends where reading stopped.",
    doubts > 0 && `${counted(doubts, "record")} may be wrong; CSV and JSON Lines mark each with $doubt.`,
    !lost && contents.hasGeneralErrors && "The volume has errors, which may affect this file.",
  ].filter((caveat) => caveat !== false);
}

/** The buttons that save one file, and what must be known of the result. */
export function saveView(records: Records, contents: Contents, hostSaves: SaveFile | undefined): HTMLElement {
  const outcome = el("div", { class: "outcome", role: "status" });
  const saveHere: SaveFile = (_, format) => {
    const { fileName, warnings } = save(records, format);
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
