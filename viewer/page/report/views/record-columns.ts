import type { Column } from "../../../../formats/records/layout/columns.ts";
import { isInvalid, type Cell } from "../../../../formats/records/layout/row.ts";
import { badge } from "../../kit/cards.ts";
import { el, setAttributes, type Child } from "../../kit/dom.ts";
import type { TableColumn } from "../../kit/table.ts";
import { visible } from "../../kit/text.ts";
import { rangesText } from "../data/condition.ts";
import type { Records } from "../data/records.ts";

/** Of a record's text. The rest is in the view of the bytes. */
const WIDEST = 1000;
/** Arrays can make far more than a table can show. */
const MOST_FIELDS = 500;

export interface RecordColumn extends TableColumn {
  /** The leaf of the layout that it shows. */
  readonly leaf?: number;
}

const greatest = (values: Int32Array): number => values.reduce((most, value) => Math.max(most, value), 0);

/** A field's value as the page shows it. */
export function cellView(cell: Cell | undefined, type: string): Child {
  if (!isInvalid(cell)) return visible(String(cell ?? ""));
  return el("span", { class: "invalid", title: `Not valid as ${type}: hex ${cell.hex}` }, `hex:${cell.hex}`);
}

function fieldColumns(records: Records, columns: readonly Column[]): RecordColumn[] {
  const shown = columns.slice(0, MOST_FIELDS).map(({ field, kind, width, size }, leaf): RecordColumn => {
    const digits = field.type === "zoned" || field.type === "edited" ? width : Math.ceil(size * 2.4);
    return {
      heading: field.name,
      width: Math.min({ text: width, date: 10, number: digits + 1, bytes: size * 2 }[kind], WIDEST),
      isNumeric: kind === "number",
      isChoosable: true,
      leaf,
      cell: (row) => cellView(records.cell(row, leaf), field.type),
    };
  });
  const more = columns.length - shown.length;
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

function doubtColumn(records: Records): RecordColumn {
  return {
    heading: "Doubt",
    width: 9,
    cell(row) {
      const doubt = records.doubt(row);
      if (doubt === undefined) return "";
      const mark = badge("warning", "doubt");
      setAttributes(mark, { title: doubt });
      return mark;
    },
  };
}

/** Marks the row after which lost records belong; the first row also answers for those before it. */
function lostColumn({ columns: { number } }: Records, lost: readonly number[]): RecordColumn {
  return {
    heading: "Lost here",
    width: Math.min(rangesText(lost).length, 15) + 4,
    cell(row) {
      const [after, before] = [row === 0 ? 0 : number[row], number.at(row + 1) ?? Infinity];
      const between = lost.filter((own) => own > after && own < before);
      return between.length > 0 && badge("error", rangesText(between));
    },
  };
}

/** With `isByField`, a column for each field of the file's layout; otherwise one for the text. */
export function recordColumns(records: Records, isByField: boolean): RecordColumn[] {
  const { columns, layout, file } = records;
  const { number, length } = columns;
  const lost = file.loss?.numbers ?? [];
  const numbers = (heading: string, values: Int32Array): RecordColumn => ({
    heading,
    width: String(greatest(values)).length,
    isNumeric: true,
    cell: (row) => el("span", { class: "quiet" }, String(values[row])),
  });
  return [
    numbers("No.", number),
    ...(lost.length > 0 ? [lostColumn(records, lost)] : []),
    ...(records.doubtful > 0 ? [doubtColumn(records)] : []),
    ...(length.some((other) => other !== length[0]) ? [numbers("Length", length)] : []),
    ...(layout !== undefined && isByField ? fieldColumns(records, layout.columns) : [textColumn(records)]),
  ];
}
