import { rulesOf } from "../media/findings.ts";
import { IN_ARCHIVES, IN_BUN, IN_LABEL_CODE, IN_MULTICS } from "./layouts/sources.ts";

const rule = rulesOf("gcos8", IN_MULTICS.basis);

export const rules = {
  serial: rule("block-serial", "error", "A block's serial number is out of sequence"),
  blockLength: rule("block-length", "error", "A block control word counts more or fewer words than the block has"),
  recordLength: rule("record-length", "error", "A record runs past the end of its block"),
  segments: rule("broken-segments", "error", "A record that spans blocks lacks a segment", IN_BUN.basis),
  unread: rule("unread-data", "error", "Part of a file holds no block that can be read"),
  media: rule("unknown-media-code", "warning", "A record has a media code of no known meaning", IN_BUN.basis),
  control: rule(
    "control-word-disagrees",
    "warning",
    "A record control word's media code, character count or file mark does not suit its words",
    IN_ARCHIVES.basis,
  ),
  characters: rule("not-ascii", "warning", "An ASCII record has a 9-bit byte above 255", IN_BUN.basis),
  noEnd: rule("no-end-of-file", "warning", "A file with no tape mark has no end-of-file record", IN_BUN.basis),
  afterEnd: rule(
    "records-after-end",
    "warning",
    "Records follow an end-of-file record in its block, or on a tape",
    IN_BUN.basis,
  ),
  stale: rule(
    "stale-blocks",
    "note",
    "Blocks of a longer, earlier version follow the end of a disc file",
    IN_ARCHIVES.basis,
  ),
  empty: rule("empty-control-word", "error", "A record control word gives neither a length nor a file mark"),
  mark: rule("other-file-mark", "warning", "A file mark other than the end of file lies among the records"),
  asWords: rule("read-as-words", "warning", "A file has no block that can be read, so it is given as words"),
  random: rule("random-file", "note", "A random file has no structure that can be checked", IN_ARCHIVES.basis),
  archive: rule(
    "broken-archive",
    "error",
    "An archive file lacks a block, or is shorter than it says",
    IN_ARCHIVES.basis,
  ),
  frozen: rule(
    "broken-frozen-file",
    "error",
    "A frozen file's entries or lines do not fit its words",
    IN_ARCHIVES.basis,
  ),
  huffman: rule("broken-huffman-file", "error", "A Huffman file's tree or codes break off", IN_ARCHIVES.basis),
  zeroedCodes: rule(
    "zeroed-codes",
    "warning",
    "A Huffman file has a long run of zeroes among its codes",
    IN_ARCHIVES.basis,
  ),
  blockCount: rule(
    "block-count",
    "error",
    "A trailer label's block count is not the number found",
    IN_LABEL_CODE.basis,
  ),
  noTrailer: rule("no-trailer-label", "warning", "A file with a header label has no trailer", IN_LABEL_CODE.basis),
  otherReel: rule(
    "on-several-reels",
    "warning",
    "A file goes on on another reel, and is not joined",
    IN_LABEL_CODE.basis,
  ),
  openEnd: rule("no-tape-mark", "warning", "A tape ends with no tape mark, so it may have been cut"),
  oneMark: rule("one-tape-mark", "note", "A tape ends with one tape mark, which does not show that no file followed"),
  fileNumbers: rule(
    "file-numbers",
    "warning",
    "A tape mark or a whole file may be lost, which would renumber later files",
  ),
  foreign: rule("foreign-tape-file", "note", "A tape file looks like a label of an unknown kind"),
} as const;
