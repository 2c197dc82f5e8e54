import { rulesOf, type Rule, type Severity } from "../media/findings.ts";
import { sourceIn } from "./layouts/manual.ts";

/** A TOSS rule, which rests on one section of the manual. */
function rule(name: string, severity: Severity, section: string, summary: string): Rule {
  return rulesOf("toss")(name, severity, summary, sourceIn(section));
}

/** The rules for labels, free space, VTOCs and status bytes. */
export const rules = {
  labelLost: rule("label-lost", "error", "3.4.1", "Sector 0 holds no volume label"),
  labelArithmetic: rule("label-arithmetic", "error", "3.4.1", "The label's figures for the FSAT and VTOC do not hold"),
  labelDevice: rule(
    "label-device",
    "warning",
    "3.3",
    "The label's device type is unknown, or its geometry is not that device's",
  ),
  volumeName: rule("volume-name", "error", "3.4.1", "The volume name is blank, or has a space or control character"),
  volumeRepeated: rule("volume-repeated", "warning", "3.4.1", "Two volumes of a set have the same name"),
  longReservedArea: rule("long-reserved-area", "note", "3.4", "The reserved area goes on past track 0"),
  imageCut: rule("image-cut", "error", "3.3", "The image ends before the volume does"),
  imageLong: rule("image-long", "note", "3.3", "The image goes on after the volume ends"),
  interlaceUncertain: rule(
    "interlace-uncertain",
    "warning",
    "3.2.2",
    "Several interlace factors validate equally well",
  ),
  vtocGarbled: rule("vtoc-garbled", "error", "3.4.3", "A VTOC record is neither free nor a description of an extent"),
  vtocStatus: rule("vtoc-status", "error", "3.4.3", "A VTOC record's status byte is neither used nor free"),
  fileName: rule("file-name", "error", "3.4.3", "A file name is blank, or has a space or control character"),
  organisation: rule("organisation", "error", "3.4.3", "A file's organisation is none of S, D, I, L, X and B"),
  organisationOdd: rule("organisation-odd", "warning", "3.6", "A file's organisation does not suit its name"),
  recordLength: rule("record-length", "error", "5.2", "A record length is not one that the organisation allows"),
  blocking: rule("blocking-factor", "error", "5.2", "A blocking factor is not one that the organisation allows"),
  formatDiffers: rule("format-differs", "error", "3.4.3", "A file's VTOC records disagree on its record format"),
  formatMisfit: rule(
    "format-misfit",
    "error",
    "2.4",
    "A file's status bytes are not where its record format puts them",
  ),
  indexCount: rule("index-count", "error", "3.4.3", "The number of indexes is more than the organisation allows"),
  extentNumbering: rule(
    "extent-numbering",
    "error",
    "3.4.3",
    "A section's extents are not numbered from 0 without a gap, or are too many",
  ),
  extentCount: rule(
    "extent-count",
    "error",
    "3.4.3",
    "The number of extents in a section's first VTOC record is wrong",
  ),
  sectionNumbering: rule(
    "section-numbering",
    "error",
    "2.1.1",
    "A section number is above 3, or differs between extents on one volume",
  ),
  sectionAbsent: rule("section-absent", "warning", "2.1.1", "A file has a section on a volume that was not given"),
  extentOutside: rule(
    "extent-outside",
    "error",
    "3.4.3",
    "An extent is empty, or lies in the reserved area or past the end of the volume",
  ),
  extentMisaligned: rule(
    "extent-misaligned",
    "error",
    "2.1.1",
    "An extent is not in whole blocks and multiples of 3 sectors",
  ),
  extentsOverlap: rule("extents-overlap", "error", "3.4.3", "Two extents claim the same sectors"),
  extentMisplaced: rule(
    "extent-misplaced",
    "error",
    "3.4.3",
    "An extent takes sectors that are free, and its records do not seem to lie there",
  ),
  extentShort: rule(
    "extent-short",
    "error",
    "3.4.3",
    "A file's records go on past the end of an extent, in sectors that nothing owns",
  ),
  freeExtent: rule(
    "free-extent",
    "error",
    "3.4.2",
    "An FSAT entry is empty, misaligned, outside the data area or over another",
  ),
  freeOverFile: rule("free-space-over-file", "error", "3.4.2", "The FSAT lists sectors that a file holds"),
  lostSectors: rule("lost-sectors", "error", "3.4.2", "Sectors are neither in a file nor in the FSAT"),
  lrn: rule("lrn-past-capacity", "error", "3.4.3", "A file's LRN lies past its end, and it does not go on elsewhere"),
  pastLrn: rule("records-past-lrn", "note", "8.4.3", "Used records lie past the LRN, after direct writes or a crash"),
  dataPastLrn: rule("data-past-lrn", "warning", "3.4.3", "An L or X file holds data past its LRN, where reading stops"),
  wiped: rule("records-wiped", "warning", "8.5.1", "Zeroes cover records that were neither discarded nor left blank"),
  statusByte: rule("status-byte", "error", "2.1.2", "A record's status byte is neither used nor free"),
  unformatted: rule(
    "unformatted-end",
    "warning",
    "8.5.1",
    "A file is not formatted after its LRN, as when it was never closed",
  ),
  unreadable: rule(
    "unreadable-sectors",
    "error",
    "3.2.1",
    "The directory, or a file being read, lies partly in missing or bad sectors",
  ),
  notRead: rule("overlap-not-read", "error", "3.4.3", "So many files share sectors that some were passed over"),
  salvaged: rule(
    "salvaged",
    "warning",
    "2.4",
    "Salvage found records that no VTOC record describes, and inferred their format",
  ),
} as const;

export const indexRules = {
  notGiven: rule("index-volume-not-given", "warning", "8.3.4", "A file's indexes are on none of the volumes given"),
  fileMissing: rule("index-file-missing", "error", "8.3.4", "Some of a file's index and master files are missing"),
  orphan: rule("index-without-data", "warning", "9.3.2", "An index file serves no file on the volumes given"),
  definition: rule(
    "index-definition",
    "error",
    "8.5.2",
    "An index or master file does not suit its data file, or its own entries",
  ),
  notBuilt: rule("index-not-built", "warning", "8.5.2", "An index file is empty, as it is before BIX and RIX are run"),
  continues: rule("index-leads-elsewhere", "warning", "9.6", "An E-file seems to go on on a volume that was not given"),
  unreadable: rule("index-unreadable", "error", "2.2.1", "Records were asked for by an index that cannot be followed"),
  skipped: rule("index-entries-skipped", "warning", "2.2.1", "An index leads to records that cannot be read"),

  recordUnreadable: rule("indexed-record-lost", "error", "2.2.1", "An index names a record whose sector was not read"),
  wrongEntry: rule("index-entry-wrong", "error", "2.2.1", "An entry does not match the record that it points at"),
  missingEntry: rule("index-entry-missing", "error", "2.2.1", "A used record has no entry in an index"),
  pastLrn: rule("index-misses-direct-write", "warning", "8.4.3", "A used record past the LRN has no index entry"),
  order: rule("index-out-of-order", "error", "8.3.3 and 9.3.2", "An index's keys do not rise"),
  equalOrder: rule("index-equal-keys-order", "warning", "8.5.2", "An S index's equal keys are not in record order"),
  duplicate: rule("duplicate-key", "error", "8.4.1 and 9.4.1", "Two records share a key that must be unique"),
  condition: rule("index-condition", "error", "9.4.4", "A conditional index holds a record that fails the condition"),
  lrnBehind: rule("index-lrn-behind", "warning", "8.8", "An index file has entries past its LRN, as after a crash"),

  masterBroken: rule("master-index-broken", "error", "8.3.4", "A master index is out of order or points nowhere"),
  masterMisleads: rule("master-index-misleads", "warning", "8.7", "A search from a master index would miss entries"),
  masterStale: rule("master-index-stale", "note", "8.7", "A master index is empty, or older than its index"),

  notParsed: rule("i-file-not-parsed", "warning", "9.3.2", "An I-file does not follow Platter's provisional layout"),
  differs: rule(
    "e-file-differs",
    "note",
    "9.3.2",
    "An E-file differs from Platter's choices in a way that it can read",
  ),
  corrupt: rule("i-file-marked-corrupt", "error", "9.3.4", "EDM has marked an I-file as corrupt"),
  block: rule("index-block-broken", "error", "9.3.2", "An index block has a wrong level, status or entry"),
  pointer: rule("index-block-pointer", "error", "9.3.2", "An entry points outside the I-file, or at another's block"),
  separator: rule("index-separator", "error", "9.3.2", "A parent entry does not divide the keys below it"),
  rightmost: rule("index-rightmost-key", "warning", "9.3.2", "The rightmost path does not have the provisional FF key"),
  packing: rule("index-packing", "warning", "9.3.2", "An entry stores bytes that the key before it has too"),
  unreachable: rule("index-block-unreachable", "warning", "9.3.2", "A used index block belongs to no index"),

  chainBroken: rule("free-chain-broken", "error", "9.3.3", "A free chain loops, or leads to a record that is not free"),
  chainUnknown: rule("free-chain-unknown", "warning", "9.3.3", "No links can be found in a file's free records"),
  chainShort: rule("free-chain-incomplete", "warning", "9.3.3", "A free chain misses free records"),
} as const;

export const logRules = {
  unfinished: rule(
    "function-log-unfinished",
    "warning",
    "9.5.11",
    "The function log was not closed: files were open when the system stopped",
  ),
  damaged: rule(
    "function-log-damaged",
    "error",
    "9.5.10",
    "A block inside the function log cannot be used, so recovery stops short",
  ),
  status: rule("function-log-status", "warning", "9.5.10", "A function log's used blocks are not those up to its LRN"),
  foreign: rule(
    "function-log-unknown",
    "warning",
    "9.5.10",
    "The function log does not follow Platter's provisional codes and certification",
  ),
  transaction: rule(
    "transaction-unfinished",
    "warning",
    "9.5.2",
    "TLOGFILE holds before images: a transaction was neither committed nor rolled back",
  ),
} as const;
