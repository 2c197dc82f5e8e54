import { ZEROED_SOURCE } from "../../access/zeroed-records.ts";
import { rulesOf } from "../../media/findings.ts";

const rule = rulesOf("ibm-diskette", "IBM diskette labels");
const ECMA = "ECMA-67";

export const rules = {
  noVolumeLabel: rule("no-volume-label", "warning", "Sector 7 of the index track is not VOL1"),
  notALabel: rule("not-a-label", "warning", "A sector that is kept for labels holds something else"),
  zeroedLabel: rule("zeroed-label", "warning", "A label's sector is all zeroes, and some data has no label"),
  zeroedRecords: rule("zeroed-records", "warning", "Whole records of a data set are zeroes", ZEROED_SOURCE),
  badExtent: rule("bad-extent", "error", "A label's addresses are not on the diskette, or are out of order"),
  badLength: rule("bad-block-length", "warning", "A label gives no usable block length, so whole sectors are read"),
  pastLength: rule("text-past-length", "warning", "A sector has text after the length that its label gives a block"),
  partBlock: rule("part-of-block", "warning", "A data set ends inside a fixed record"),
  pastEnd: rule(
    "data-past-end",
    "note",
    "Sectors after a data set's end of data are not blank, as when it was once longer",
  ),
  overlap: rule("extents-overlap", "error", "Two data sets claim one sector"),
  cutShort: rule("cut-short", "error", "The image ends before a data set does"),
  otherVolume: rule("volume-not-given", "warning", "Part of a data set is on a diskette that was not given"),
  missingVolume: rule("volume-missing", "error", "A diskette from the middle of a data set was not given"),
  order: rule("order-unknown", "warning", "Several diskettes of a set have no numbers, so they are taken as given"),
  unknownFormat: rule("unknown-format", "warning", "A label gives no known record format, so records count as fixed"),
  block: rule("bad-block", "error", "A block does not follow the data set's record format", ECMA),
  span: rule("broken-span", "error", "A spanned record lacks its first or last segment", ECMA),
  badCylinder: rule("bad-cylinder", "warning", "ERMAP names a bad cylinder, and the image may or may not hold it"),
  relocated: rule("relocated-sectors", "warning", "ERMAP lists relocated sectors, which are not followed"),
  deleted: rule("deleted-data-set", "note", "A deleted label still describes data"),
  salvagedDeleted: rule("salvaged-deleted", "warning", "Salvage gives a data set by its deleted label"),
  salvagedRun: rule("salvaged-run", "warning", "Salvage gives sectors that no label describes, in a guessed format"),
} as const;
