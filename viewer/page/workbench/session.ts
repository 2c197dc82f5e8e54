import { InputError } from "../../../codecs/errors.ts";
import type { DataFormat } from "../../../formats/records/formats.ts";
import type { FieldsModel, FileModel, Report } from "../../report/model.ts";
import { fieldsModelOf } from "../../report/record-layouts.ts";
import type { Subject } from "../../workbench/jobs/images.ts";
import type { Opened } from "../../workbench/jobs/open.ts";
import type { WhichFile } from "../../workbench/jobs/records.ts";
import { checked } from "../../workbench/layout/edits.ts";
import type { LayoutDraft } from "../../workbench/layout-draft.ts";
import { ReportView } from "../report/report-view.ts";
import type { Desk } from "./parts/desk.ts";

/** The layouts that the user has given or inferred, by file name. They outlast a change of how the images are read. */
export type Layouts = Map<string, LayoutDraft>;

export interface SessionParts {
  readonly subject: Subject;
  readonly opened: Opened;
  readonly layouts: Layouts;
  readonly layoutModules: readonly object[];
  readonly desk: Desk;
}

/** The images that are open. */
export class Session {
  readonly subject: Subject;
  readonly opened: Opened;
  readonly report: Report;
  readonly layouts: Layouts;
  readonly view: ReportView;
  readonly #desk: Desk;

  constructor({ subject, opened, layouts, layoutModules, desk }: SessionParts) {
    [this.subject, this.opened, this.report, this.layouts, this.#desk] = [
      subject,
      opened,
      opened.report,
      layouts,
      desk,
    ];
    this.view = new ReportView({
      report: opened.report,
      blob: (index) => opened.blobs[index],
      layoutModules,
      brand: false,
      saveFile: (file, format) => this.saveFile(file, format),
    });
  }

  which({ name, tapeFile, isDeleted }: FileModel): WhichFile {
    const isPlain = this.report.system?.name === "record-file" && this.report.volumes.length === 1;
    if (isPlain && this.subject.reading.salvage !== true) return {};
    return tapeFile === undefined ? { file: name, deleted: isDeleted } : { tapeFile };
  }

  /** Fits the layouts from an earlier reading to this one. `isRecoded`: the character set has been changed. */
  refitLayouts(isRecoded: boolean): void {
    for (const { name, charset, recordLength } of this.report.files.filter(({ name }) => this.layouts.has(name))) {
      this.layouts.get(name)?.refit({ recordLength: recordLength || undefined, ...(isRecoded && { charset }) });
      this.showLayout(name);
    }
  }

  /** Gives a file's layout, as it now is, to the views. */
  showLayout(name: string): void {
    const state = this.layouts.get(name)?.state;
    let model: FieldsModel | undefined;
    try {
      model = state && fieldsModelOf(checked(state.definition, state.fit));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#desk.tell(`The layout does not fit ${name} as it is now read`, { warnings: error.message.split("\n") });
    }
    this.view.setLayout(name, model);
  }

  /** CSV and JSON Lines have the fields of the file's layout, if it has one. */
  saveFile(file: FileModel, format: DataFormat): Promise<void> {
    const state = format === "csv" || format === "jsonl" ? this.layouts.get(file.name)?.state : undefined;
    const request = { subject: this.subject, which: this.which(file), format, layout: state?.definition };
    return this.#desk.produce(file.name, "saveFile", { ...request, layoutName: "the layout" }, state?.remarks);
  }
}
