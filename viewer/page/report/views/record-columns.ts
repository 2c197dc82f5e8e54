import { charsetNamed } from "../../../../codecs/charsets.ts";
import type { Extent } from "../../../../formats/media/source.ts";
import { treeOf } from "../../../../formats/records/layout/build-tree.ts";
import { cellIn, placementIn, type Placement } from "../../../../formats/records/layout/placement.ts";
import { isInvalid } from "../../../../formats/records/layout/row.ts";
import { NONE, type FieldsModel } from "../../../report/model.ts";
import { badge } from "../../kit/cards.ts";
import { el, setAttributes } from "../../kit/dom.ts";
import type { TableColumn } from "../../kit/table.ts";
import { visible } from "../../kit/text.ts";
import type { Records } from "../data/records.ts";

/** Of a record's text. The rest is in the view of the bytes. */
const WIDEST = 1000;
/** Arrays can make far more than a table can show. */
const MOST_FIELDS = 500;

export interface RecordColumn extends TableColumn {
  /** The part of the record that it shows. */
  readonly part?: Extent;
}

const greatest = (values: Int32Array): number => values.reduce((most, value) => Math.max(most, value), 0);

function fieldColumns(records: Records, { definition, charset, sign }: FieldsModel): RecordColumn[] {
  // The layout was checked when the page was made.
  const tree = treeOf(definition, { charset: charsetNamed(charset), sign }, () => undefined);
  let last: { row: number; bytes: Uint8Array; placement: Placement } | undefined;
  const shown = tree.leaves.slice(0, MOST_FIELDS).map(({ column, isMovable }, leaf): RecordColumn => {
    const { field, kind, width, size } = column;
    const digits = field.type === "zoned" || field.type === "edited" ? width : Math.ceil(size * 2.4);
    const isInPlace = !tree.isWords && !isMovable;
    return {
      heading: field.name,
      width: Math.min({ text: width, date: 10, number: digits + 1, bytes: size * 2 }[kind], WIDEST),
      isNumeric: kind === "number",
      part: isInPlace ? field : undefined,
      cell(row) {
        if (last?.row !== row) {
          const bytes = records.fieldBytes(row, tree.isWords);
          last = { row, bytes, placement: placementIn(tree, bytes) };
        }
        const cell = cellIn(tree, last.bytes, last.placement, leaf);
        if (!isInvalid(cell)) return visible(String(cell ?? ""));
        return el(
          "span",
          { class: "invalid", title: `Not valid as ${field.type}: hex ${cell.hex}` },
          `hex:${cell.hex}`,
        );
      },
    };
  });
  const more = tree.leaves.length - shown.length;
  return more === 0 ? shown : [...shown, { heading: `and ${more} more fields`, width: 24, cell: () => "" }];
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
