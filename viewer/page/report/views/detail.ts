// What the chosen bytes are, and how we know.
import { countsText, type Evidence } from "../../../../codecs/evidence.ts";
import { badge } from "../../kit/cards.ts";
import { el, fill, type Child } from "../../kit/dom.ts";
import { capitalised, counted, grouped, hexText } from "../../kit/text.ts";
import type { ShownField } from "../data/structure.ts";
import type { Choice, Selection } from "../selection.ts";
import { valueText } from "./field-value.ts";
import { ROLE_NAMES } from "./map-key.ts";

function evidenceLine({ level, basis }: Evidence): HTMLElement {
  return el("p", { class: "basis" }, el("span", { class: `evidence ${level}` }, level), capitalised(basis));
}

function fieldLines(field: ShownField, structure: string): Child[] {
  const value = valueText(field);
  return [
    el("h3", {}, el("span", { class: "quiet" }, `${structure} › `), field.path, value !== "" && el("code", {}, value)),
    el("p", { class: "meaning" }, field.meaning),
    evidenceLine({ level: field.evidence, basis: field.basis }),
  ];
}

function regionLines({ structure: { name, kind, layout, problem } }: Choice): Child[] {
  const role = kind.file === undefined ? ROLE_NAMES[kind.role] : `${ROLE_NAMES[kind.role]} of ${kind.file}`;
  return [
    el("h3", {}, name),
    el("p", { class: "meaning" }, layout === undefined ? role : `${layout.title} (${layout.name})`),
    layout !== undefined &&
      evidenceLine({
        level: layout.evidence.level,
        basis: `fields: ${countsText(layout.evidenceCounts)}. Source: ${layout.evidence.basis}`,
      }),
    problem !== undefined && el("p", {}, badge("warning", "Not decoded"), ` ${problem}`),
  ];
}

function placeLine({ image, cursor, structure }: Choice, field: ShownField | undefined): HTMLElement {
  const bits = field?.bits === undefined ? undefined : `${counted(field.bits, "bit")} from bit ${field.bit}`;
  const facts = [
    `Offset ${grouped(cursor)} (0x${hexText(cursor, 1)})${image.model.isFlat ? "" : " in the data"}`,
    image.units.nameOf(image.units.unitAt(cursor)),
    bits ?? counted((field ?? structure).length, "byte"),
    ...(structure.kind.swapped === true ? ["stored with each pair of bytes exchanged"] : []),
  ];
  return el("p", { class: "quiet place" }, facts.join(" · "));
}

function troubleLines({ image, cursor, lit }: Choice): Child[] {
  const here = { offset: cursor, length: 1 };
  const flaw = image.damageIn(here);
  const fate = flaw?.kind === "missing" ? "could not be read, and shows as zeroes" : "was read with an error";
  const faults = new Set([here, ...lit].flatMap((extent) => image.faultsIn(extent)));
  return [
    flaw !== undefined && el("p", {}, badge("error", "Damage"), ` ${capitalised(flaw.place)} ${fate}`),
    ...[...faults].map(({ severity, message }) => el("p", {}, badge(severity, capitalised(severity)), ` ${message}`)),
  ];
}

export function detailView(selection: Selection): HTMLElement {
  const element = el(
    "div",
    { id: "detail", role: "status", tabindex: 0 },
    el("p", { class: "quiet" }, "This image holds no data."),
  );
  selection.follow((choice) => {
    const field = choice.field === undefined ? undefined : choice.structure.fields[choice.field];
    const lines = field === undefined ? regionLines(choice) : fieldLines(field, choice.structure.name);
    fill(element, ...lines, ...troubleLines(choice), placeLine(choice, field));
  });
  return element;
}
