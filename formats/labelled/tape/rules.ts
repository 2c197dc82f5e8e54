import { rulesOf } from "../../media/findings.ts";

const rule = rulesOf("labelled-tape", "IBM and ANSI standard tape labels");

export const rules = {
  noVolumeLabel: rule("no-volume-label", "warning", "The tape does not start with VOL1"),
  lostLabel: rule("lost-label", "error", "A file's HDR1 or EOF1 is missing or unreadable"),
  noTrailer: rule("ends-before-trailer", "warning", "The tape ends before a file's trailer labels"),
  notClosed: rule("no-end-mark", "warning", "The tape ends after a file, without the double tape mark"),
  markRun: rule("run-of-marks", "warning", "The tape ends with more tape marks than a drive would write"),
  labelsDiffer: rule("labels-differ", "error", "A file's header and trailer labels disagree"),
  wrongMarks: rule("wrong-tape-marks", "error", "A tape mark is missing around a file's data, or lies inside it"),
  blockCount: rule("block-count", "error", "A trailer's block count is not the number of blocks found"),
  sequence: rule("file-sequence", "warning", "File sequence numbers do not follow on"),
  otherVolume: rule("volume-not-given", "warning", "Part of a file is on a volume that was not given"),
  missingVolume: rule("volume-missing", "error", "A volume from the middle of a file was not given"),
  noFormat: rule("no-record-format", "note", "A file has no HDR2, so each block is a record"),
  unknownFormat: rule("unknown-format", "warning", "HDR2 gives no known record format, so each block is a record"),
  longBlock: rule("long-block", "warning", "A block is longer than HDR2 allows"),
  block: rule("bad-block", "error", "A block does not follow the file's record format"),
  span: rule("broken-span", "error", "A spanned record lacks its first or last segment"),
  blockNumber: rule("block-number", "warning", "An OS/3 block number is out of step"),
  unlabelled: rule("unlabelled-blocks", "warning", "Blocks before the end of the volume belong to no labelled file"),
  beyondEnd: rule("data-beyond-end", "note", "Blocks follow the double tape mark that ends the volume"),
} as const;
