import { inferred, manual, observed, provisional, type Evidence } from "../../../codecs/evidence.ts";

export const gdm = manual("Honeywell", "GCOS 8 Software Design Specification: Global Data Management (1979)");

/** The source of a block that can only be pieced together from the list of its fields. */
export function lostFigure(section: string): Evidence {
  return inferred(`the text of the Global Data Management specification, ${section}; its figure is lost`);
}

export const FROM_TEXT = inferred("the figure is lost; order and widths as in the text");
export const FILLER = inferred("the figure is lost; these bits complete the word");
export const WIDTH_UNKNOWN = provisional("the figure is lost and the text gives no width; it fills its word");
export const CODES_UNKNOWN = provisional("the codes are named but their values are not given; numbered in order");
export const BITS_UNKNOWN = provisional("the flags are named but their bits are not given; in order from the top");

export const IN_MULTICS = observed("gcos_ssf_records.incl.pl1 of Multics, and University of Waterloo archive files");
export const IN_ARCHIVES = observed("files of the University of Waterloo's archive");
export const IN_LABEL_CODE = observed(
  "gfms_header_label_ and gfms_trailer_label_ of Multics; no real tape has been seen",
);
export const IN_BUN = observed("the file format notes of Richard LeBer's bun, which reads the Waterloo archives");
