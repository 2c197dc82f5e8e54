import { citationText } from "../../codecs/evidence.ts";
import { rulesOf } from "../media/findings.ts";
import { liocsC } from "./layouts/sources.ts";

const OUR_LAYOUT = "Platter's provisional volume layout";
const LINKS = citationText(liocsC("section 2, Physical I/O Errors"));
const READ = citationText(liocsC("section 2, Read A Record"));
const TABLE_A1 = citationText(liocsC("Table A-1"));

const rule = rulesOf("dmf");

export const rules = {
  volumeLabel: rule("bad-volume-label", "error", "The volume label is missing or makes no sense", OUR_LAYOUT),
  cutShort: rule("image-cut-short", "error", "The image has fewer sectors than its label gives", OUR_LAYOUT),
  excess: rule("excess-bytes", "warning", "The image goes on after the pack's last sector", OUR_LAYOUT),
  label: rule("bad-label", "error", "A pool, file or index label makes no sense, or repeats a name", OUR_LAYOUT),
  wrongPool: rule("wrong-pool-name", "warning", "A file's label names another pool than its own", OUR_LAYOUT),
  badLink: rule("bad-link", "error", "A link leads to no sector, or out of its chain", LINKS),
  loop: rule("link-loop", "error", "A chain links back into itself", LINKS),
  crossedLink: rule("crossed-link", "error", "A chain links into another", LINKS),
  wrongLength: rule("wrong-chain-length", "error", "A chain does not end where its label says", OUR_LAYOUT),
  partRecord: rule("part-record", "error", "A file ends inside a record", citationText(liocsC("Figure 2-12"))),
  lostSectors: rule("lost-sectors", "warning", "Sectors are in no file and no free list, as after status Z", TABLE_A1),
  character: rule(
    "bad-character",
    "warning",
    "A record holds a byte that is none of the 64 characters",
    "System Ten's character set",
  ),
  textPastLength: rule(
    "text-past-length",
    "warning",
    "A record's last sector has text past the record's length",
    OUR_LAYOUT,
  ),
  otherLayout: rule("other-layout", "warning", "A pack or an index is not laid out as Platter has guessed", OUR_LAYOUT),
  indexOrder: rule("index-out-of-order", "error", "An index's keys do not ascend", READ),
  indexPointer: rule("bad-index-entry", "error", "An index entry leads to no record of its file", READ),
  keySequence: rule("records-out-of-order", "error", "A file is not in the key order that its index relies on", READ),
  staleIndex: rule(
    "stale-index",
    "warning",
    "Records have changed since their index was built, as for status 4; a note where DLETE or PUT explains it",
    TABLE_A1,
  ),
  unlabelledChain: rule(
    "unlabelled-chain",
    "warning",
    "A salvaged chain has no label, though others survive, so its name and record length are not known",
    LINKS,
  ),
  doubtfulChain: rule(
    "doubtful-chain",
    "warning",
    "A salvaged chain loops, meets another or breaks off, or sectors with data are in none",
    LINKS,
  ),
} as const;
