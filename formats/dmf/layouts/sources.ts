import { documented, manual, provisional, type Evidence } from "../../../codecs/evidence.ts";

export const liocsC = manual("Singer", "DMF Common-Resident LIOCS (40-340)");
export const processorManual = manual("Friden", "System Ten processor reference manual (524-700504-M6)");

export function cited(section: string): Evidence {
  return documented(liocsC(section));
}

export const OURS: Evidence = provisional("neither the DMF Reference Manual nor a real pack has been found");
