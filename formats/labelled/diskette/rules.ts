import { rulesOf } from "../../media/findings.ts";

const rule = rulesOf("ibm-diskette", "IBM diskette labels");

export const rules = {
  noVolumeLabel: rule("no-volume-label", "warning", "Sector 7 of the index track is not VOL1"),
  notALabel: rule("not-a-label", "warning", "A sector that is kept for labels holds something else"),
  badExtent: rule("bad-extent", "error", "A label's addresses are not on the diskette, or are out of order"),
  badLength: rule("bad-block-length", "warning", "A label gives no usable block length, so whole sectors are read"),
  overlap: rule("extents-overlap", "error", "Two data sets claim one sector"),
  cutShort: rule("cut-short", "error", "The image ends before a data set does"),
  otherVolume: rule("volume-not-given", "warning", "Part of a data set is on a diskette that was not given"),
  deleted: rule("deleted-data-set", "note", "A deleted label still describes data"),
} as const;
