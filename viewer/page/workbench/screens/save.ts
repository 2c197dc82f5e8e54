// Saves one file's records, all the files, or the dump.
import type { DataFormat } from "../../../../formats/records/formats.ts";
import type { FileModel } from "../../../report/model.ts";
import type { AllFilesRequest } from "../../../workbench/jobs/records.ts";
import { el, fill } from "../../kit/dom.ts";
import type { Bench, Screen } from "../bench.ts";
import { form, group, listBox, submitButton, tickBox, type Option } from "../parts/form.ts";
import { actions, panel, quiet, screenOf } from "../parts/panels.ts";
import type { Session } from "../session.ts";
import { fileOptions, volumeBox } from "./session-controls.ts";

const FORMATS: readonly Option<DataFormat>[] = [
  ["Raw: the bytes as they are", "raw"],
  ["Text, in UTF-8", "text"],
  ["CSV, for a spreadsheet", "csv"],
  ["JSON Lines", "jsonl"],
  ["RDW: each record after its length", "rdw"],
];

const FORMAT = { label: "Format", flag: "format" };

function filePanel(session: Session): HTMLElement {
  const choice = group({
    file: listBox<FileModel>({ label: "File" }, fileOptions(session), session.view.file),
    format: listBox(FORMAT, FORMATS),
  });
  const save = (): void => void session.saveFile(choice.value().file, choice.value().format);
  return panel(
    "One file",
    quiet("CSV and JSON Lines have a column for each field, once the file has a layout under ", fieldsLink(), "."),
    form(save, choice.element, actions(submitButton("Save the file"))),
  );
}

const fieldsLink = (): HTMLElement => el("a", { href: "#fields" }, "Fields");

function zipPanel({ desk }: Bench, { subject, layouts }: Session): HTMLElement {
  const own = [...layouts.keys()].map((name): Option<string> => [`The layout of ${name}, where it fits`, name]);
  const choice = group({
    format: listBox(FORMAT, FORMATS),
    fields: listBox<string | boolean>({ label: "Fields", flag: "layout" }, [
      ["None", false],
      ["Inferred", true],
      ...own,
    ]),
    proof: listBox<AllFilesRequest["proof"]>({ label: "For an archive" }, [
      ["Only the files", undefined],
      ["With a manifest of hashes and losses", "manifest"],
      ["As a BagIt bag, with the manifest", "bag"],
    ]),
    deleted: tickBox({ label: "Only the discarded records", flag: "deleted" }),
  });
  const save = (): void => {
    const { fields, ...rest } = choice.value();
    const state = typeof fields === "string" ? layouts.get(fields)?.state : undefined;
    const request = { ...rest, subject, infer: fields === true, layout: state?.definition, layoutName: "the layout" };
    void desk.produce("all the files", "saveAll", request, state?.remarks);
  };
  return panel(
    "All the files",
    quiet("One zip file. Each file in it has a name that is safe on any computer, and its own date."),
    form(save, choice.element, actions(submitButton("Save the zip"))),
  );
}

function dumpPanel({ desk }: Bench, session: Session): HTMLElement {
  const choice = group({
    volume: volumeBox(session),
    spans: tickBox({ label: "With each field’s place and evidence", flag: "spans" }),
  });
  const save = (): void => void desk.produce("the dump", "saveDump", { ...choice.value(), subject: session.subject });
  return panel(
    "The dump",
    quiet("Every byte of the image as JSON, from which ", el("code", {}, "platter encode"), " makes the image again."),
    form(save, choice.element, actions(submitButton("Save the dump"))),
  );
}

export function saveScreen(bench: Bench, session: Session): Screen {
  const panels = el("div", { class: "columns" });
  const hasFiles = session.report.files.length > 0;
  return {
    element: screenOf(
      "Save",
      "Each download comes with a receipt. If that has no warning, nothing was lost.",
      panels,
      quiet("To save the image in another container, see ", el("a", { href: "#convert" }, "Convert"), "."),
    ),
    // The chosen file and the layouts may have changed since.
    shown: () =>
      fill(panels, hasFiles && filePanel(session), hasFiles && zipPanel(bench, session), dumpPanel(bench, session)),
  };
}
