import type { PlacedFinding, PlacedInstance } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { button, el, setAttributes, type Child } from "../../kit/dom.ts";
import { RowList } from "../../kit/row-list.ts";
import { capitalised, grouped } from "../../kit/text.ts";
import type { Contents } from "../data/contents.ts";
import type { UnpackedImage } from "../data/image.ts";
import { numberIn, placeText, type HasPlace, type PlaceParts } from "../place.ts";
import type { Selection } from "../selection.ts";

/** Of a finding's instances, before their list scrolls. */
const MOST_ROWS = 6.5;

const linkTo = (place: PlaceParts, text: string): HTMLElement => el("a", { href: `#${placeText(place)}` }, text);

export function findingLink(finding: PlacedFinding, { report }: Contents, text: string): HTMLElement {
  return linkTo({ tab: "Findings", finding: report.findings.indexOf(finding) + 1 }, text);
}

/** A system counts logical sectors, and the map counts physical ones. */
function sectorText({ units, payload }: UnpackedImage, { place, sector }: PlacedInstance): string {
  const logical = sector === undefined ? undefined : `logical sector ${sector}`;
  if (place >= payload.size) return [logical, "past the end of the data"].filter(Boolean).join(", ");
  const unit = units.unitAt(place);
  if (units.noun === "piece") return logical ?? `byte ${grouped(place)}`;
  if (units.nameOf(unit) === `sector ${sector}`) return units.nameOf(unit);
  return logical === undefined ? units.fullNameOf(unit) : `${logical} (${units.fullNameOf(unit)})`;
}

function placeLine(finding: PlacedFinding, images: readonly UnpackedImage[]): string {
  const { image, volume, offset, isInFraming } = finding;
  const facts = [
    images.length > 1 && image,
    `Offset ${grouped(offset)} in the image file`,
    isInFraming ? "in its framing (the nearest data is shown)" : sectorText(images[volume], finding),
  ];
  return facts.filter((fact) => fact !== false).join(" · ");
}

/** What `validate` finds. Choosing a finding, or one of the times that it counts, chooses its bytes and its file. */
export class FindingsView implements HasPlace {
  readonly element: HTMLElement;
  readonly #items: readonly HTMLElement[];
  #chosen: { position: number; time: number } | undefined;
  /** The times of the chosen finding, if it has several. */
  #times: RowList | undefined;

  constructor(
    private readonly contents: Contents,
    private readonly selection: Selection,
  ) {
    this.#items = contents.report.findings.map((finding, position) => this.#item(finding, position));
    const passed = [badge("good", "No findings"), el("p", { class: "quiet" }, "Every check was passed.")];
    this.element =
      this.#items.length === 0
        ? el("div", { class: "nothing" }, ...passed)
        : el("div", {}, el("ul", { id: "findings" }, ...this.#items));
  }

  place(): PlaceParts {
    const chosen = this.#chosen;
    return chosen === undefined ? {} : { finding: chosen.position + 1, time: chosen.time + 1 };
  }

  goTo(place: URLSearchParams): void {
    const [position, time] = ["finding", "time"].map((key) => (numberIn(place, key) ?? 0) - 1);
    const finding: PlacedFinding | undefined = this.contents.report.findings[position];
    if (finding === undefined) return;
    this.#choose(position, time >= 0 && time <= finding.later.length ? time : 0);
    const [item, list] = [this.#items[position], this.#items[position].parentElement];
    list?.scrollTo(0, item.offsetTop);
  }

  #item(finding: PlacedFinding, position: number): HTMLElement {
    const { severity, rule, message, source, count } = finding;
    const entry = button(
      {},
      () => this.#choose(position, 0),
      el(
        "span",
        {},
        badge(severity, capitalised(severity)),
        el("code", {}, rule),
        count > 1 && el("span", { class: "tally" }, `${grouped(count)} times`),
      ),
      el("span", { class: "message" }, message),
      el("span", { class: "quiet" }, placeLine(finding, this.contents.images)),
      el("span", { class: "quiet" }, `See: ${source}`),
    );
    return el("li", {}, entry, el("p", { class: "leads" }, ...this.#links(finding)));
  }

  #links(finding: PlacedFinding): Child[] {
    const { contents } = this;
    if (finding.file === undefined) return [];
    const names = new Set([finding.file, contents.ownerOf(finding.file)]);
    const files = [...names].map((name) =>
      el("span", {}, "File ", contents.fileNamed(name) ? linkTo({ tab: "Files", file: name }, name) : name),
    );
    // An index names the records that are gone, and lies far from where they were.
    const owner = contents.fileNamed(contents.ownerOf(finding.file));
    const cause = finding.lost && owner && contents.causeOfLoss(owner);
    const isElsewhere = cause !== undefined && cause.file !== finding.file;
    return [...files, isElsewhere && findingLink(cause, contents, "Where the lost records lay")];
  }

  #choose(position: number, time: number): void {
    const { report, images } = this.contents;
    const finding = report.findings[position];
    const times = [finding, ...finding.later];
    if (this.#chosen?.position !== position) this.#open(position, times);
    this.#chosen = { position, time };
    this.#times?.show(times.length, time);
    this.selection.chooseByte(images[finding.volume], times[time].place, this.contents.fileNamed(finding.file));
  }

  #open(position: number, times: readonly PlacedInstance[]): void {
    const { count, volume } = this.contents.report.findings[position];
    this.#items.forEach((item, at) => setAttributes(item, { "aria-current": at === position || undefined }));
    this.#times?.element.parentElement?.remove();
    this.#times = undefined;
    if (count === 1) return;
    const choose = (time: number): void => this.#choose(position, time);
    const drawRow = (time: number): HTMLElement => {
      const place = capitalised(sectorText(this.contents.images[volume], times[time]));
      const text = times[time].message ?? place;
      return el(
        "div",
        { role: "option", title: place },
        el("span", { class: "quiet" }, `${time + 1}`),
        el("span", { class: "name" }, text),
      );
    };
    this.#times = new RowList({
      id: "times",
      label: "Each time",
      role: "listbox",
      drawRow,
      onMove: choose,
      onPress: choose,
    });
    this.#times.element.style.setProperty("--rows", String(Math.min(times.length, MOST_ROWS)));
    const cut =
      times.length < count && el("p", { class: "quiet" }, `Only the first ${grouped(times.length)} are listed.`);
    this.#items[position].append(el("div", { class: "times" }, this.#times.element, cut));
  }
}
