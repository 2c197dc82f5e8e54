import { observed, type Evidence } from "../../../codecs/evidence.ts";

export const onRealLabel: Evidence = observed("the label of X1215 pack TP09, published by Camiel Vanderhoeven");
export const onRealSector: Evidence = observed("an X1215 source sector, published by Camiel Vanderhoeven");
export const inTapeReader: Evidence = observed("AutoArchaeologist's reader of real DOS-PTS backup tapes");
