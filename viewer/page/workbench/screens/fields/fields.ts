// Gives a file a layout, from a layout file, a copybook or inference, and holds its editor.
import { prettyJson } from "../../../../../codecs/json.ts";
import type { DataFormat } from "../../../../../formats/records/formats.ts";
import type { FileModel } from "../../../../report/model.ts";
import type { GivenFile } from "../../../../workbench/jobs/images.ts";
import type { FoundLayout } from "../../../../workbench/jobs/layouts.ts";
import { outputOf } from "../../../../workbench/jobs/outcome.ts";
import type { WhichFile } from "../../../../workbench/jobs/records.ts";
import { LayoutDraft } from "../../../../workbench/layout-draft.ts";
import { button, el, fill, type Child } from "../../../kit/dom.ts";
import type { Bench, Screen } from "../../bench.ts";
import { fileButton, form, listBox, submitButton } from "../../parts/form.ts";
import { actions, folded, panel, quiet, screenOf } from "../../parts/panels.ts";
import { remarksView, together } from "../../parts/remarks.ts";
import { ResultArea } from "../../parts/result.ts";
import type { Session } from "../../session.ts";
import { fileOptions } from "../session-controls.ts";
import { copybookChoices } from "./copybook-choices.ts";
import { LayoutEditor } from "./editor.ts";

const PURPOSE = "A layout names the fields of a record. Shape it on the records’ bytes, and the table follows.";
const GUESSED = "the fields are inferred, and may be wrong";

export const LAYOUT_NAME = /\.(json|cpy|cbl|cob|copy|cobol|copybook)$/i;

export class FieldsScreen implements Screen {
  readonly element: HTMLElement;
  readonly #fileChoice = el("div");
  readonly #savers = actions();
  readonly #workspace = el("div", { class: "stack" });
  readonly #copybook = copybookChoices();
  readonly #copybookForm: HTMLElement;
  readonly #result: ResultArea;
  #copybookGiven: GivenFile | undefined;
  #editor: LayoutEditor | undefined;

  constructor(
    private readonly bench: Bench,
    private readonly session: Session,
  ) {
    this.#result = new ResultArea(bench.desk);
    this.#copybookForm = folded(
      "What a copybook does not say",
      form(
        () => this.#find(this.#copybookGiven),
        this.#copybook.element,
        actions(submitButton("Read the copybook again")),
      ),
    );
    this.#copybookForm.classList.add("pane");
    const sources = actions(
      button({ class: "button" }, () => this.#find(), "Infer the fields"),
      fileButton("Open a layout or copybook…", { id: "layout-file" }, (files) => this.#take(files)),
    );
    sources.hidden = session.report.files.length === 0 && !session.opened.mayBePlain;
    const toolbar = el("div", { class: "toolbar" }, this.#fileChoice, sources, this.#savers);
    this.element = screenOf("Fields", PURPOSE, toolbar, this.#result.element, this.#copybookForm, this.#workspace);
  }

  shown(): void {
    const { session } = this;
    // Layouts go by name, which a deleted file may share with another.
    const options = fileOptions(session).filter(([, file]) => session.view.contents.fileNamed(file.name) === file);
    const choice = listBox({ label: "File" }, options, session.view.file);
    choice.element.addEventListener("change", () => {
      session.view.chooseFile(choice.value().name);
      this.#result.reset();
      this.#draw();
    });
    fill(this.#fileChoice, session.report.files.length > 0 && choice.element);
    this.#draw();
  }

  takeDropped(files: readonly File[]): boolean {
    const isWanted = files.length === 1 && (LAYOUT_NAME.test(files[0].name) || /\.txt$/i.test(files[0].name));
    if (isWanted) this.#take(files);
    return isWanted;
  }

  #take([file]: readonly File[]): void {
    this.#offerChoicesFor(file);
    this.#find(file);
  }

  #offerChoicesFor(given: GivenFile | undefined): void {
    this.#copybookGiven = given;
    this.#copybookForm.hidden = given === undefined || /\.json$/i.test(given.name);
  }

  findPlainRecords(): void {
    this.#find(undefined, {});
  }

  #find(from?: GivenFile, which?: WhichFile): void {
    const { subject, view } = this.session;
    which ??= view.file === undefined ? {} : this.session.which(view.file);
    void this.#result.attempt({
      doing: from === undefined ? "Inferring the fields" : `Reading ${from.name}`,
      refusal: from === undefined ? "Cannot infer the fields" : `Cannot use ${from.name}`,
      job: "findLayout",
      request: { subject, which, from, copybook: this.#copybook.value() },
      draw: (found) => (found.isSelfMeasured ? this.#selfMeasuredView(found) : this.#adopt(found, from)),
    });
  }

  #adopt({ file, format, definition, fit, remarks }: FoundLayout, from: GivenFile | undefined): Child[] {
    // Another image may have been opened meanwhile.
    if (!this.element.isConnected) return [];
    const { layouts, subject } = this.session;
    const state = {
      definition,
      fit,
      from,
      remarks: together(remarks, { ...remarks, notes: definition.inferred && [GUESSED] }),
    };
    if (layouts.has(file)) layouts.get(file)?.replace(state);
    else layouts.set(file, new LayoutDraft(state));
    const { reading } = subject;
    if (format === undefined) {
      this.#draw();
      this.#editor?.focus();
    } else {
      const options = { ...reading.options, ...format };
      void this.bench.reread({ ...subject, reading: { ...reading, options } });
    }
    return [];
  }

  /** The views know no such records, so they can only be saved. */
  #selfMeasuredView({ file, definition: layout, remarks }: FoundLayout): Child[] {
    const saver = (text: string, format: DataFormat): HTMLElement => {
      const request = { subject: this.session.subject, which: {}, format, layout, layoutName: "the layout" };
      return button({ class: "button" }, () => void this.bench.desk.produce(file, "saveFile", request, remarks), text);
    };
    return [
      panel(
        `The records of ${file} differ in length`,
        quiet(
          "Only the layout tells where each ends. They can be saved with its fields, but not shown or edited here.",
        ),
        remarksView(remarks),
        actions(saver("Save CSV", "csv"), saver("Save JSON Lines", "jsonl")),
      ),
    ];
  }

  #draw(): void {
    const { session } = this;
    const { file, contents } = session.view;
    const draft = file && session.layouts.get(file.name);
    this.#offerChoicesFor(draft?.state.from);
    fill(this.#savers, ...(draft === undefined || file === undefined ? [] : this.#saveButtons(file, draft)));
    if (draft === undefined || file === undefined) return fill(this.#workspace, this.#invitation(file));
    this.#editor = new LayoutEditor(session, contents.recordsOf(file), draft);
    fill(this.#workspace, this.#editor.element);
    this.#editor.refresh();
  }

  #invitation(file: FileModel | undefined): HTMLElement {
    if (file === undefined && !this.session.opened.mayBePlain)
      return panel("No files", quiet("There are no records to describe."));
    return panel(
      `${file?.name ?? this.session.report.volumes[0].image} has no layout yet`,
      quiet("Platter can infer one from the records. If you have a COBOL copybook or a layout’s JSON, drop it here."),
      actions(button({ class: "button primary" }, () => this.#find(), "Start from the inferred layout")),
    );
  }

  #saveButtons(file: FileModel, draft: LayoutDraft): HTMLElement[] {
    const saveLayout = (): void => {
      const { definition, remarks } = draft.state;
      const output = outputOf(file.name, ".layout.json", [`${prettyJson(definition)}\n`]);
      this.bench.desk.save({ outputs: [output], remarks });
      draft.markSaved();
    };
    return [
      button({ class: "button" }, saveLayout, "Save the layout"),
      button({ class: "button" }, () => void this.session.saveFile(file, "jsonl"), "Save JSON Lines"),
      button({ class: "button primary" }, () => void this.session.saveFile(file, "csv"), "Save CSV"),
    ];
  }
}
