import { rulesOf, type Rule } from "../findings.ts";

const tape = rulesOf("tape", "the SIMH, AWS, TPC and P7B tape image formats");
const general = rulesOf("container", "Platter's limits");
const imd = rulesOf("imd", "the ImageDisk file format");
const td0 = rulesOf("td0", "Dave Dunfield and Mark Ogden, Teledisk Image File Format Notes");
const TRACKS = "the addresses that ImageDisk and Teledisk files keep for each sector";
const disk = rulesOf("disk", TRACKS);

export const rules = {
  badLength: tape("bad-length", "error", "A block's framing is wrong, but its neighbours show its extent"),
  brokenFraming: tape("broken-framing", "error", "A stretch of the file is neither block nor tape mark"),
  cutTape: tape("cut-short", "error", "The file ends inside a block or its framing"),
  lostBlock: tape("lost-block", "error", "A block has no data, or data that will not decompress"),
  bzip2: tape("bzip2", "error", "A HET block's bzip2 data will not decompress"),
  backLink: tape("wrong-back-link", "warning", "An AWS header misstates the length of the chunk before"),
  afterEnd: tape("data-after-end", "warning", "Bytes follow the end-of-medium marker"),
  zeroes: tape("zero-fill", "warning", "A run of tape marks is too long to be anything but fill"),
  privateRecord: tape("private-record", "note", "A SIMH record or marker describes the tape and is no part of it"),
  limit: general("over-limit", "error", "The rest of the file is kept but not read"),
  unfinishedWrite: general(
    "unfinished-write",
    "error",
    "A flat image bears the mark of a write that was cut short, and its journal is not beside it",
    "Platter's safe writes",
  ),
  badComment: imd("bad-header", "error", "The signature or the end of the opening comment is lost"),
  brokenTrack: imd("broken-track", "error", "A stretch of the file is not a track"),
  cutDisk: imd("cut-short", "error", "The file ends inside a track, or before the first"),
  // These three serve Teledisk files too.
  doubled: imd("doubled-sector", "warning", "A sector or a track is in the file more than once, and differs", TRACKS),
  stray: imd("stray-sector", "warning", "A sector's address has no place among the others", TRACKS),
  irregular: imd("irregular-track", "warning", "A track is numbered or sized unlike the others", TRACKS),
  wrongTrack: disk("wrong-track", "warning", "Sectors bear the address of another track than the one that was read"),
  byAddress: disk("placed-by-address", "note", "Tracks were double-stepped, spared or read twice, and nothing is lost"),
  emptyTracks: disk("empty-tracks", "warning", "Many tracks at the end are listed, hold nothing, and are left out"),
  overrun: disk("unused-tracks", "note", "A few tracks past the end, or a second side, hold no data, and are left out"),
  badChecksum: td0("bad-checksum", "warning", "A Teledisk header or comment fails its checksum"),
  brokenTeledisk: td0("broken", "error", "A Teledisk file is cut short, or cannot be followed any further"),
  skipped: td0("skipped-sectors", "warning", "Teledisk was told to skip the sectors that DOS had not allocated"),
  afterLastTrack: td0("data-after-end", "warning", "Bytes follow the end of a Teledisk file's tracks"),
} as const;

/** Something wrong with the framing, at an offset in the file. */
export interface Fault {
  readonly rule: Rule;
  readonly at: number;
  readonly message: string;
  /** Tells apart faults under one rule that must not be grouped. */
  readonly cause?: string | number;
}
