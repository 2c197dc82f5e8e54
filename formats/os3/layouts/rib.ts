import { provisional } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import type { Unexplained } from "../../../codecs/fields/unexplained.ts";
import { keywordCall, keywordList, keywordListEnd } from "../../../codecs/forms/keyword-list.ts";
import type { KeywordTable } from "../../../codecs/notations/keyword-table.ts";
import { cdi, inCdi } from "./sources.ts";

const lostMark = provisional("section 4.1.1.2.3 gives the mark two bytes, and its value is lost");

/** A type, since the fields of a layout must be a record. */
export type RibFields<Entry, EntryInput> = {
  readonly start: Field<string>;
  readonly entries: Field<Entry[], readonly EntryInput[]>;
  readonly end: Field<string | Unexplained>;
  readonly macro: Field<string>;
};

/** The RIB's fields under some codes: ours, or those of a RIBEQU listing. */
export function ribFields<Entry, EntryInput>(start: string, codes: KeywordTable): RibFields<Entry, EntryInput> {
  return {
    start: withDefault(bytes(2, "Start mark (RB$STRT)", lostMark), start),
    entries: keywordList(
      "A keyword's 2-byte code, whose low byte is the length of the data that follows",
      inCdi("4.1.1.2.3 and B.1"),
      codes,
    ),
    end: keywordListEnd("End mark (RB$REND)", lostMark, "entries", codes),
    macro: keywordCall(
      `The macro call. It takes no room, and is encoded only where there is no "entries"`,
      inCdi("4.1.1.2.3"),
      { list: "entries", operation: "RIB" },
      codes,
    ),
  };
}

export const ribHeading = {
  title: "Resource information block",
  source: cdi("B.1"),
  sample: {
    entries: [
      { keyword: "BFSZ", value: 256 },
      { keyword: "WORK", value: "YES" },
      { keyword: "IOA1", value: 0x1000 },
      { keyword: "MODE", value: "RAN" },
      { keyword: "KEY1", value: { size: 10, location: 26 } },
    ],
  },
} as const;
