import type { Rule, Severity } from "../findings.ts";

const TAPE = "the SIMH and AWS tape image formats";
const IMD = "the ImageDisk file format";

function rule(id: string, severity: Severity, source: string, summary: string): Rule {
  return { id, severity, summary, source };
}

export const rules = {
  badLength: rule("tape.bad-length", "error", TAPE, "A block's framing is wrong, but its neighbours show its extent"),
  brokenFraming: rule("tape.broken-framing", "error", TAPE, "A stretch of the file is neither block nor tape mark"),
  cutTape: rule("tape.cut-short", "error", TAPE, "The file ends inside a block or its framing"),
  lostBlock: rule("tape.lost-block", "error", TAPE, "A block has no data, or data that will not decompress"),
  bzip2: rule("tape.bzip2", "error", TAPE, "A HET block is compressed with bzip2, which Platter does not read"),
  backLink: rule("tape.wrong-back-link", "warning", TAPE, "An AWS header misstates the length of the chunk before"),
  afterEnd: rule("tape.data-after-end", "warning", TAPE, "Bytes follow the end-of-medium marker"),
  zeroes: rule("tape.zero-fill", "warning", TAPE, "A run of tape marks is too long to be anything but fill"),
  privateRecord: rule("tape.private-record", "note", TAPE, "A SIMH record describes the tape and is no part of it"),
  limit: rule("container.over-limit", "error", "Platter's limits", "The rest of the file is kept but not read"),
  badComment: rule("imd.bad-header", "error", IMD, "The signature or the end of the opening comment is lost"),
  brokenTrack: rule("imd.broken-track", "error", IMD, "A stretch of the file is not a track"),
  cutDisk: rule("imd.cut-short", "error", IMD, "The file ends inside a track, or before the first"),
  doubled: rule("imd.doubled-sector", "warning", IMD, "A sector or a track is in the file more than once"),
  stray: rule("imd.stray-sector", "warning", IMD, "A sector's address has no place among the others"),
  irregular: rule("imd.irregular-track", "warning", IMD, "A track is numbered or sized unlike the others"),
} as const;

/** Something wrong with the framing, at an offset in the file. */
export interface Fault {
  readonly rule: Rule;
  readonly at: number;
  readonly message: string;
  /** Tells apart faults under one rule that must not be grouped. */
  readonly cause?: string | number;
}
