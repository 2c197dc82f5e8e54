import { charsetNamed } from "../../../../codecs/charsets.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import { columnOf } from "../../../../formats/records/layout/columns.ts";
import { isInvalid } from "../../../../formats/records/layout/row.ts";
import { NONE, type FieldsModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { el, setAttributes } from "../../kit/dom.ts";
import type { TableColumn } from "../../kit/table.ts";
import { visible } from "../../kit/text.ts";
import type { Records } from "../data/records.ts";

/** Of a record's text. The rest is in the view of the bytes. */
const WIDEST = 1000;

export interface RecordColumn extends TableColumn {
  /** The part of the record that it shows. */
  readonly part?: Extent;
}

const greatest = (values: Int32Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function fieldColumns(records: Records, { fields, sign }: FieldsModel): RecordColumn[] {
  return fields.map((field) => {
    const { read, kind } = columnOf(field, { charset: charsetNamed(field.charset), sign });
    const digits = field.type === "zoned" ? field.length : Math.ceil(field.length * 2.4);
    return {
      heading: field.name,
      width: Math.min({ text: field.length, date: 10, number: digits + 1, bytes: field.length * 2 }[kind], WIDEST),
      isNumeric: kind === "number",
      part: field,
      cell(row) {
        const cell = read(records.fieldBytes(row));
        if (!isInvalid(cell)) return visible(String(cell ?? ""));
        return el(
          "span",
          { class: "invalid", title: `Not valid as ${field.type}: hex ${cell.hex}` },
          `hex:${cell.hex}`,
        );
      },
    };
  });
}

function textColumn(records: Records): RecordColumn {
  const { size } = records.columns;
  return {
    heading: "Text",
    width: Math.min(greatest(size), WIDEST + 1),
    cell: (row) => visible(records.text(row, WIDEST)) + (size[row] > WIDEST ? "…" : ""),
  };
}

function doubtColumn({ columns: { doubt } }: Records, doubts: readonly string[]): RecordColumn {
  return {
    heading: "Doubt",
    width: 9,
    cell(row) {
      if (doubt[row] === NONE) return "";
      const mark = badge("warning", "doubt");
      setAttributes(mark, { title: doubts[doubt[row]] });
      return mark;
    },
  };
}

/** With `layout`, a column for each field; otherwise one for the text. */
export function recordColumns(
  records: Records,
  doubts: readonly string[],
  layout: FieldsModel | undefined,
): RecordColumn[] {
  const { number, length, doubt } = records.columns;
  const numbers = (heading: string, values: Int32Array): RecordColumn => ({
    heading,
    width: String(greatest(values)).length,
    isNumeric: true,
    cell: (row) => el("span", { class: "quiet" }, String(values[row])),
  });
  return [
    numbers("No.", number),
    ...(doubt.some((which) => which !== NONE) ? [doubtColumn(records, doubts)] : []),
    ...(length.some((other) => other !== length[0]) ? [numbers("Length", length)] : []),
    ...(layout === undefined ? [textColumn(records)] : fieldColumns(records, layout)),
  ];
}
