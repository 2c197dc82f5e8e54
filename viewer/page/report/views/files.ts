import { printable } from "../../../../codecs/json.ts";
import { cellOf, headingOf } from "../../../../formats/access/table-cells.ts";
import type { FileModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { button, chooser, el, fill, type Child } from "../../kit/dom.ts";
import { Table, type TableColumn } from "../../kit/table.ts";
import { counted, grouped, sizeText } from "../../kit/text.ts";
import { conditionOf } from "../data/condition.ts";
import type { Contents } from "../data/contents.ts";
import type { Records } from "../data/records.ts";
import type { HasPlace, PlaceParts } from "../place.ts";
import type { Choice, Selection } from "../selection.ts";
import { findingLink } from "./findings.ts";
import { recordColumns, type RecordColumn } from "./record-columns.ts";
import { saveView, type SaveFile } from "./save.ts";

/** Of the list of files, before it scrolls. */
const MOST_ROWS = 6.5;
/** A badge's sign takes the room of so many characters. */
const SIGN_WIDTH = 4;

function fileColumns(contents: Contents): TableColumn[] {
  const { files } = contents.report;
  const column = (heading: string, texts: readonly string[], isNumeric?: boolean): TableColumn[] => {
    const width = texts.reduce((widest, text) => Math.max(widest, printable(text).length), 0);
    return width === 0 ? [] : [{ heading, width, isNumeric, cell: (row) => texts[row] }];
  };
  const of = (textOf: (file: FileModel) => string): string[] => files.map(textOf);
  const conditions = files.map((file) => conditionOf(file, contents));
  const marks = column(
    "State",
    conditions.map((condition) => condition?.word ?? ""),
  ).map(({ heading, width }): TableColumn => ({
    heading,
    width: width + SIGN_WIDTH,
    cell: (row) => conditions[row] && badge(conditions[row].tone, conditions[row].word),
  }));
  return [
    ...column(
      "Name",
      of(({ name, isDeleted }) => (isDeleted ? `${name} (deleted)` : name)),
    ),
    ...marks,
    ...column(
      "Kind",
      of(({ organisation }) => organisation),
    ),
    ...column(
      "Records",
      of(({ records }) => grouped(records.rows)),
      true,
    ),
    ...column(
      "Length",
      of(({ recordLength }) => (recordLength === 0 ? "" : String(recordLength))),
      true,
    ),
    ...column(
      "Room",
      of(({ bytes }) => (bytes === undefined ? "" : sizeText(bytes))),
      true,
    ),
    ...column(
      "Created",
      of(({ created = "" }) => created.slice(0, 10)),
    ),
    ...column(
      "Part of",
      of(({ partOf = "" }) => partOf),
    ),
  ];
}

function factsOf({ details, created, keys, tapeFile }: FileModel, hasSystem: boolean): string {
  if (tapeFile !== undefined)
    return `Tape file ${tapeFile}${hasSystem ? ", which is no part of the volume’s files" : ""}`;
  const known = { ...details, ...(created !== undefined && { created: created.replace("T", " ") }) };
  const facts = Object.entries(known).map(([key, value]) => [headingOf(key), cellOf(value) ?? ""]);
  const all = [...facts, ...keys.map((key, position) => [`Key ${position + 1}`, key])];
  return all.flatMap(([label, value]) => (value === "" ? [] : `${label} ${value}`)).join(" · ");
}

/** The list of files, and the records of one of them. */
export class FilesView implements HasPlace {
  readonly element: HTMLElement;
  readonly #files = new Table("files", "Files", (row) => this.choose(this.contents.report.files[row]));
  readonly #table = new Table("records", "Records", (row, column) => this.#chooseRecord(row, column));
  readonly #caption = el("div", { class: "caption" });
  readonly #empty = el("p", { class: "nothing" });
  readonly #footnote = el("p", { class: "footnote", role: "status" });
  readonly #saving = el("div");
  #records: Records;
  #columns: readonly RecordColumn[] = [];
  #isByField = true;

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
    private readonly saveFile: SaveFile | undefined,
  ) {
    const { files } = contents.report;
    const first = files.find(({ layout }) => layout !== undefined) ?? files[0];
    const parts = [this.#files.element, this.#caption, this.#table.element, this.#empty, this.#footnote, this.#saving];
    this.element = el("div", { class: "files" }, ...parts);
    this.#files.element.style.setProperty("--rows", String(Math.min(files.length, MOST_ROWS) + 1));
    this.#files.show(fileColumns(contents), files.length, files.indexOf(first));
    this.#records = contents.recordsOf(first);
    this.redraw();
    selection.follow((choice) => this.#follow(choice));
  }

  get file(): FileModel {
    return this.#records.file;
  }

  choose(file: FileModel): void {
    this.#open(file);
    this.selection.chooseFile(file);
  }

  /** The file stays open while bytes that are no file's are chosen. */
  place(): PlaceParts {
    const { name, isDeleted } = this.file;
    const isChosen = this.selection.current?.file === this.file;
    const own = { open: isChosen ? undefined : name, deleted: isDeleted ? 1 : undefined };
    return { ...own, show: this.#isByField ? undefined : "text" };
  }

  goTo(place: URLSearchParams): void {
    const file = this.contents.fileNamed(place.get("open") ?? undefined, place.has("deleted"));
    if (file !== undefined) this.#open(file);
    if (this.#isByField === (place.get("show") !== "text")) return;
    this.#isByField = !this.#isByField;
    this.redraw();
  }

  redraw(): void {
    const { contents } = this;
    const { file, count, layout } = this.#records;
    const view = chooser("Show", ["by field", "as text"], this.#isByField ? 0 : 1, (position) => {
      this.#isByField = position === 0;
      this.#drawTable();
    });
    const tally = file.loss === undefined ? counted(count, "record") : `${counted(count, "record")} left`;
    fill(
      this.#caption,
      el(
        "div",
        { class: "bar" },
        el("h3", {}, file.name),
        el("span", { class: "quiet" }, tally),
        this.#entryButton(),
        layout && view,
      ),
      el("p", { class: "quiet" }, factsOf(file, contents.report.system !== null)),
      this.#conditionLine(),
    );
    const none = conditionOf(file, contents) === undefined ? "No records" : "No record could be read";
    fill(this.#empty, file.loss === undefined ? none : badge("error", "Its records are lost"));
    [this.#table.element.hidden, this.#empty.hidden] = [count === 0, count > 0];
    fill(this.#saving, saveView(this.#records, contents, this.saveFile));
    this.#drawTable();
  }

  #entryButton(): Child {
    const { file } = this;
    const entry = this.contents.entryOf(file);
    if (entry === undefined) return undefined;
    const choose = (): void => this.selection.chooseRegion(entry.image, entry.region, undefined, file);
    const isLabel = entry.image.regions.nameOf(entry.region).includes("label");
    return button({ class: "link" }, choose, isLabel ? "Its label" : "Its directory entry");
  }

  #conditionLine(): Child {
    const { contents, file } = this;
    const condition = conditionOf(file, contents);
    if (condition === undefined) return undefined;
    const cause = contents.causeOfLoss(file) ?? contents.faultsOf(file).at(0);
    const link = cause && findingLink(cause, contents, "See the finding");
    return el("p", { class: "condition" }, badge(condition.tone, condition.word), ` ${condition.sentence} `, link);
  }

  #drawTable(): void {
    this.#columns = recordColumns(this.#records, this.#isByField);
    this.#table.show(this.#columns, this.#records.count);
    this.#markRecord();
  }

  #open(file: FileModel): void {
    if (file === this.file) return;
    this.#records = this.contents.recordsOf(file);
    this.#files.mark(this.contents.report.files.indexOf(file));
    this.redraw();
  }

  #chooseRecord(row: number, column: RecordColumn | undefined): void {
    this.selection.chooseRecord({ records: this.#records, row, leaf: column?.leaf });
  }

  #follow({ file }: Choice): void {
    if (file !== undefined) this.#open(file);
    this.#markRecord();
  }

  #markRecord(): void {
    const record = this.selection.current?.record;
    if (record?.records !== this.#records) return fill(this.#footnote);
    const { records, row, leaf } = record;
    this.#table.mark(row, leaf === undefined ? undefined : this.#columns.find((column) => column.leaf === leaf));
    const doubt = records.doubt(row);
    fill(
      this.#footnote,
      doubt !== undefined && badge("warning", `This record may be wrong: ${doubt}`),
      records.imageOf(row) === undefined &&
        el("span", { class: "quiet" }, " The bytes shown are the start of its file."),
    );
  }
}
