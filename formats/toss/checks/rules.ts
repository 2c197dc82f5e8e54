import type { Rule, Severity } from "../../media/findings.ts";
import { sourceIn } from "../layouts/manual.ts";

function rule(id: string, severity: Severity, section: string, summary: string): Rule {
  return { id: `toss.${id}`, severity, summary, source: sourceIn(section) };
}

/** The rules for labels, free space, VTOCs and status bytes. */
export const RULES = {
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
    "An extent points into free space, and its records seem to lie elsewhere",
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
  salvaged: rule(
    "salvaged",
    "warning",
    "2.4",
    "Salvage found records that no VTOC record describes, and inferred their format",
  ),
} as const;
