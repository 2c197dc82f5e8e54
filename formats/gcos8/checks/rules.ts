import { rulesOf } from "../../media/findings.ts";
import { IN_BUN, IN_MULTICS } from "../layouts/sources.ts";

const rule = rulesOf("gcos8", IN_MULTICS.basis);

export const RULES = {
  serial: rule("block-serial", "error", "A block's serial number is out of sequence"),
  blockLength: rule("block-length", "error", "A block control word counts more or fewer words than the block has"),
  recordLength: rule("record-length", "error", "A record runs past the end of its block"),
  segments: rule("broken-segments", "error", "A record that spans blocks lacks a segment", IN_BUN.basis),
  unread: rule("unread-data", "error", "Part of a file holds no block that can be read"),
  media: rule("unknown-media-code", "warning", "A record has a media code of no known meaning", IN_BUN.basis),
  characters: rule("not-ascii", "warning", "An ASCII record has a 9-bit byte above 255", IN_BUN.basis),
  noEnd: rule("no-end-of-file", "warning", "A file with no tape mark has no end-of-file record", IN_BUN.basis),
  afterEnd: rule("records-after-end", "warning", "Records follow an end-of-file record", IN_BUN.basis),
  foreign: rule("foreign-tape-file", "note", "A tape file, such as a label, is not in standard system format"),
} as const;
