// What the chosen bytes are, and how we know.
import { countsText, type Evidence } from "../../../../codecs/evidence.ts";
import { badge } from "../../kit/cards.ts";
import { el, fill, type Child } from "../../kit/dom.ts";
import { capitalised, counted, grouped, hexText } from "../../kit/text.ts";
import { lengthOf } from "../data/extents.ts";
import type { ShownField } from "../data/structure.ts";
import type { Choice, Selection } from "../selection.ts";
import { valueText } from "./field-value.ts";
import { ROLE_NAMES } from "./map-key.ts";
import { cellView } from "./record-columns.ts";

/** The rest are among the findings. */
const MOST_FAULTS = 5;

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

/** A field of the user's own layout. Undefined if none is chosen. */
function leafLines({ record, isWhole }: Choice): Child[] | undefined {
  const field = record?.leaf === undefined ? undefined : record.records.layout?.leaves[record.leaf];
  if (record?.leaf === undefined || field === undefined) return undefined;
  const { records, row, leaf } = record;
  const [cell, part] = [records.cell(row, leaf), records.partOf(row, leaf)];
  const title = el("span", { class: "quiet" }, `${records.file.name} record ${records.columns.number[row]} › `);
  const where = part === undefined ? "" : `, from byte ${part.offset} of the record`;
  const unseen = cell === undefined ? "This record lacks it." : "The image does not hold it as plain bytes of its own.";
  return [
    el("h3", {}, title, field.name, cell !== undefined && el("code", {}, cellView(cell, field.type))),
    el(
      "p",
      { class: "meaning" },
      `A field of the record layout, of type ${field.type}${where}. ${isWhole ? unseen : ""}`,
    ),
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

function placeLine({ image, cursor, structure, lit }: Choice, field: ShownField | undefined): HTMLElement {
  const bits = field?.bits === undefined ? undefined : `${counted(field.bits, "bit")} from bit ${field.bit}`;
  const facts = [
    `Offset ${grouped(cursor)} (0x${hexText(cursor, 1)})${image.model.isFlat ? "" : " in the data"}`,
    image.units.fullNameOf(image.units.unitAt(cursor)),
    bits ?? counted(lengthOf(lit) || (field ?? structure).length, "byte"),
    ...(structure.kind.swapped === true ? ["stored with each pair of bytes exchanged"] : []),
  ];
  return el("p", { class: "quiet place" }, facts.join(" · "));
}

function troubleLines({ image, cursor, lit }: Choice): Child[] {
  const here = { offset: cursor, length: 1 };
  const flaw = image.damageIn(here);
  const fate = flaw?.kind === "missing" ? "could not be read, and shows as zeroes" : "was read with an error";
  const near = [here, ...lit].flatMap((extent) => image.faultsIn(extent));
  const faults = [...new Map(near.map((fault) => [fault.message, fault])).values()].slice(0, MOST_FAULTS);
  return [
    flaw !== undefined && el("p", {}, badge("error", "Damage"), ` ${capitalised(flaw.place)} ${fate}`),
    ...faults.map(({ severity, message }) => el("p", {}, badge(severity, capitalised(severity)), ` ${message}`)),
  ];
}

export function detailView(selection: Selection): HTMLElement {
  const element = el(
    "div",
    { id: "detail", role: "status", tabindex: 0 },
    el("p", { class: "quiet" }, "This image holds no data."),
  );
  selection.follow((choice) => {
    const ofLeaf = leafLines(choice);
    const field =
      ofLeaf || choice.isWhole || choice.field === undefined ? undefined : choice.structure.fields[choice.field];
    const [title, ...lines] = ofLeaf ?? (field ? fieldLines(field, choice.structure.name) : regionLines(choice));
    fill(element, title, placeLine(choice, field), ...troubleLines(choice), ...lines);
  });
  return element;
}
