import { printable } from "../../../../codecs/json.ts";
import { cellOf, headingOf } from "../../../../formats/access/table-cells.ts";
import { NONE, type FileModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { chooser, el, fill } from "../../kit/dom.ts";
import { Table, type TableColumn } from "../../kit/table.ts";
import { counted, grouped, sizeText } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { Records } from "../data/records.ts";
import type { Choice, Selection } from "../selection.ts";
import { recordColumns, type RecordColumn } from "./record-columns.ts";
import { saveButtons, type SaveFile } from "./save.ts";

/** Of the list of files, before it scrolls. */
const MOST_ROWS = 6.5;

function fileColumns(files: readonly FileModel[]): TableColumn[] {
  const column = (heading: string, textOf: (file: FileModel) => string, isNumeric?: boolean): TableColumn[] => {
    const width = files.reduce((widest, file) => Math.max(widest, printable(textOf(file)).length), 0);
    return width === 0 ? [] : [{ heading, width, isNumeric, cell: (row) => textOf(files[row]) }];
  };
  return [
    ...column("Name", ({ name, isDeleted }) => (isDeleted ? `${name} (deleted)` : name)),
    ...column("Kind", ({ organisation }) => organisation),
    ...column("Records", ({ records }) => grouped(records.rows), true),
    ...column("Length", ({ recordLength }) => (recordLength === 0 ? "" : String(recordLength)), true),
    ...column("Size", ({ bytes }) => (bytes === undefined ? "" : sizeText(bytes)), true),
    ...column("Part of", ({ partOf = "" }) => partOf),
  ];
}

function factsOf({ details = {}, keys }: FileModel): string {
  const facts = Object.entries(details).map(([key, value]) => [headingOf(key), cellOf(value) ?? ""]);
  const all = [...facts, ...keys.map((key, position) => [`Key ${position + 1}`, key])];
  return all.flatMap(([label, value]) => (value === "" ? [] : `${label} ${value}`)).join(" · ");
}

/** The list of files, and the records of one of them. */
export class FilesView {
  readonly element: HTMLElement;
  readonly #files = new Table("files", "Files", (row) => this.#chooseFile(row));
  readonly #table = new Table("records", "Records", (row, column) => this.#chooseRecord(row, column));
  readonly #caption = el("div", { class: "caption" });
  readonly #footnote = el("p", { class: "footnote", role: "status" });
  #records: Records;
  #isByField = true;
  /** Set while this view itself changes the selection. */
  #isChoosing = false;

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
    private readonly host: { readonly saveFile?: SaveFile; readonly onFile?: (file: FileModel) => void },
  ) {
    const { files } = contents.report;
    const first = Math.max(
      0,
      files.findIndex(({ layout }) => layout !== undefined),
    );
    this.element = el(
      "div",
      { class: "files" },
      this.#files.element,
      this.#caption,
      this.#table.element,
      this.#footnote,
    );
    this.#files.element.style.setProperty("--rows", String(Math.min(files.length, MOST_ROWS) + 1));
    this.#files.show(fileColumns(files), files.length, first);
    this.#records = contents.recordsOf(files[first]);
    this.#draw();
    selection.follow((choice) => this.#follow(choice));
  }

  get file(): FileModel {
    return this.#records.file;
  }

  choose(file: FileModel): void {
    this.#chooseFile(this.contents.report.files.indexOf(file));
  }

  redraw(): void {
    this.#draw(this.#table.current);
  }

  #draw(current?: number): void {
    const { file, count, layout } = this.#records;
    const view = chooser("Show", ["by field", "as text"], this.#isByField ? 0 : 1, (position) => {
      this.#isByField = position === 0;
      this.#drawTable(this.#table.current);
    });
    fill(
      this.#caption,
      el(
        "div",
        { class: "bar" },
        el("h3", {}, file.name),
        el("span", { class: "quiet" }, counted(count, "record")),
        layout && view,
      ),
      el("p", { class: "quiet" }, factsOf(file)),
      file.problem !== undefined && el("p", {}, badge("warning", "Incomplete"), ` ${file.problem}`),
      this.host.saveFile && saveButtons(file, this.host.saveFile),
    );
    this.#drawTable(current);
    fill(this.#footnote);
  }

  #drawTable(current: number | undefined): void {
    const records = this.#records;
    const columns = recordColumns(records, this.contents.report.doubts, this.#isByField ? records.layout : undefined);
    this.#table.show(columns, records.count, current);
  }

  #open(position: number): void {
    const file = this.contents.report.files[position];
    if (file === this.#records.file) return;
    this.#records = this.contents.recordsOf(file);
    this.#files.mark(position);
    this.#draw();
    this.host.onFile?.(file);
  }

  #chooseFile(position: number): void {
    this.#open(position);
    this.#choosing(() => this.selection.chooseFile(this.#records));
  }

  #choosing(choose: () => void): void {
    this.#isChoosing = true;
    choose();
    this.#isChoosing = false;
  }

  #chooseRecord(row: number, column: RecordColumn | undefined): void {
    this.#choosing(() => this.selection.chooseRecord(this.#records, row, column?.part));
    this.#annotate(row);
  }

  #annotate(row: number): void {
    const doubt = this.#records.columns.doubt[row];
    fill(
      this.#footnote,
      doubt !== NONE && badge("warning", `This record may be wrong: ${this.contents.report.doubts[doubt]}`),
      this.#records.imageOf(row) === undefined &&
        el("span", { class: "quiet" }, " The bytes shown are the start of its file."),
    );
  }

  #follow({ image, region, structure: { kind } }: Choice): void {
    const position = this.contents.report.files.findIndex(({ name }) => name === kind.file);
    if (this.#isChoosing || position < 0) return;
    this.#open(position);
    const row =
      kind.isRecord === true ? this.#records.columns.number.indexOf(image.regions.columns.number[region]) : -1;
    if (row < 0) return;
    this.#table.mark(row);
    this.#annotate(row);
  }
}
