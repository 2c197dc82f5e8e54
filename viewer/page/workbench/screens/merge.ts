import { disputeText } from "../../../../formats/api/merge/report-text.ts";
import type { Dispute, MergeOutcome, MergeReport } from "../../../../formats/api/merge/report.ts";
import type { GivenImage } from "../../../workbench/jobs/images.ts";
import type { Merged } from "../../../workbench/jobs/merge.ts";
import { badge, card, meter, type Tone } from "../../kit/cards.ts";
import { button, el, fill, type Child } from "../../kit/dom.ts";
import { Table, type TableColumn } from "../../kit/table.ts";
import { counted, grouped } from "../../kit/text.ts";
import type { Bench, Screen } from "../bench.ts";
import { fileButton, form, group, listBox, submitButton, tickBox, type Option } from "../parts/form.ts";
import { handOver } from "../parts/hand-over.ts";
import { imageName, listMembersOf } from "../parts/opening.ts";
import { actions, panel, plainTable, quiet, screenOf } from "../parts/panels.ts";
import { remarksView } from "../parts/remarks.ts";
import { ResultArea } from "../parts/result.ts";

/** The gravest last. */
const OUTCOMES: Readonly<Record<MergeOutcome, readonly [tone: Tone, word: string]>> = {
  settled: ["good", "settled"],
  doubtful: ["warning", "doubtful"],
  tie: ["error", "tied"],
  bad: ["error", "still bad"],
  missing: ["error", "missing"],
};

/** Of the table of disputes, before it scrolls. */
const MOST_ROWS = 12;

function cardsOf({ kind, reads, totals, isSound, damagedFiles, warnings }: MergeReport): HTMLElement {
  const unit = kind === "disk" ? "sector" : "block";
  const shares = Object.entries(OUTCOMES)
    .map(([outcome, [tone, word]]) => ({ tone, word, count: totals[outcome as MergeOutcome] }))
    .filter(({ count }) => count > 0);
  return el(
    "div",
    { class: "cards three" },
    card("Compared", counted(reads.length, "read"), `of ${counted(totals.all, unit)}`),
    card(
      "Disputed",
      totals.disputed === 0 ? "None" : counted(totals.disputed, unit),
      shares.length > 0 && meter(shares.map(({ tone, count }) => [tone, count])),
      shares.map(({ word, count }) => `${grouped(count)} ${word}`).join(", "),
    ),
    card(
      "The merged image",
      !isSound
        ? badge("error", "Still damaged")
        : warnings.length > 0
          ? badge("warning", "Sound, with warnings")
          : badge("good", "Sound"),
      damagedFiles.length > 0 && `In ${damagedFiles.join(", ")}`,
    ),
  );
}

function disputesView(report: MergeReport): HTMLElement {
  const gravity = ({ outcome }: Dispute): number => Object.keys(OUTCOMES).indexOf(outcome);
  const disputes = report.disputes.toSorted((left, right) => gravity(right) - gravity(left));
  const table = new Table("disputes", "Disputes", () => undefined);
  const texts = (heading: string, textOf: (row: number) => string): TableColumn => ({
    heading,
    width: disputes.reduce((widest, _, row) => Math.max(widest, textOf(row).length), 0),
    cell: textOf,
  });
  const columns = [
    { heading: "Outcome", width: 12, cell: (row: number) => badge(...OUTCOMES[disputes[row].outcome]) },
    texts(
      "Place",
      (row) => disputes[row].place + (disputes[row].count > 1 ? ` (${disputes[row].count} in a row)` : ""),
    ),
    texts("What was taken", (row) => disputeText(disputes[row])),
  ];
  table.element.style.setProperty("--rows", String(Math.min(disputes.length, MOST_ROWS) + 1));
  table.show(columns, disputes.length);
  return panel("Where the reads differ, the gravest first", table.element);
}

function mergedView(bench: Bench, merged: Merged): Child[] {
  const { report, remarks } = merged;
  const rows = report.reads.map(({ name, container, label, supplied }) => [
    name,
    container,
    grouped(supplied),
    [label?.date, label?.comment.replace(/\s+/g, " ")].filter(Boolean).join(" · "),
  ]);
  const said = remarksView(remarks);
  return [
    cardsOf(report),
    said && panel("What to know", said),
    report.disputes.length > 0 && disputesView(report),
    panel("What each read gave", plainTable("Reads", ["Read", "Container", "Disputes it supplied", "Label"], rows)),
    handOver(bench, merged, report.isSound ? undefined : "I accept that the merged image is still damaged"),
  ];
}

export class MergeScreen implements Screen {
  readonly element: HTMLElement;
  readonly #list = el("ul", { class: "images", tabindex: -1, "aria-label": "Reads to merge" });
  readonly #result: ResultArea;
  #reads: readonly GivenImage[] = [];

  constructor(private readonly bench: Bench) {
    this.#result = new ResultArea(bench.desk);
    const containers = bench.builtIn.containers.map(({ name, title, ending }): Option<string> => [
      `${ending}: ${title}`,
      name,
    ]);
    const choice = group({
      to: listBox<string | undefined>({ label: "Container", flag: "to" }, [
        ["The one that suits", undefined],
        ...containers,
      ]),
      sameVolume: tickBox({ label: "They are of one volume, though they may not seem so", flag: "sameVolume" }),
    });
    const preview = (): void =>
      void this.#result.attempt({
        doing: "Merging",
        refusal: "Cannot merge",
        job: "merge",
        request: { ...choice.value(), reads: this.#reads },
        draw: (merged) => mergedView(bench, merged),
      });
    choice.element.addEventListener("input", () => this.#result.reset());
    const add = fileButton("Add reads…", { id: "reads", takesSeveral: true }, (files) => void this.#add(files));
    this.element = screenOf(
      "Merge",
      "Makes the best image from several reads of one disk or tape, in any containers.",
      panel(
        "The reads",
        quiet(
          "Drop two or more here. A good sector beats a bad one; then the majority decides; then the volume’s checks.",
        ),
        this.#list,
        form(preview, choice.element, actions(add, submitButton("Preview the merge"))),
      ),
      this.#result.element,
    );
  }

  takeDropped(files: readonly File[]): boolean {
    void this.#add(files);
    return true;
  }

  /** An archive of several images gives them all. */
  async #add(files: readonly File[]): Promise<void> {
    const given = files.map((file) => ({ file }));
    const members = await listMembersOf(this.bench.desk, given, new AbortController());
    if (members !== "cancelled") this.setReads([...this.#reads, ...(members ?? given)]);
  }

  setReads(reads: readonly GivenImage[]): void {
    this.#reads = reads;
    this.#result.reset();
    const itemOf = (read: GivenImage): HTMLElement => {
      const remove = (): void => {
        this.setReads(reads.filter((other) => other !== read));
        this.#list.focus();
      };
      const name = imageName(read);
      return el(
        "li",
        {},
        el("code", {}, name),
        button({ class: "link", "aria-label": `Remove ${name}` }, remove, "Remove"),
      );
    };
    fill(this.#list, ...reads.map(itemOf));
  }
}
