// The keywords that section 4.1.1.2.5.2 says are ignored, or apply only beside others.
import type { DeviceClass } from "../layouts/codes.ts";
import { keywords, type Keyword, type RibValues } from "./keywords.ts";

/** What a RIB shows without its program: its direct values, and the keywords whose values lie elsewhere. */
export interface RibView {
  readonly values: RibValues;
  readonly indirect: ReadonlySet<Keyword>;
}

interface Rule {
  readonly idle: readonly Keyword[];
  /** The keyword on whose value it turns. */
  readonly by: Keyword;
  readonly holds: (values: RibValues, device: DeviceClass) => boolean;
  readonly why: string;
}

function rule(idle: readonly Keyword[], why: string, by: Keyword, holds: Rule["holds"]): Rule {
  return { idle, why, by, holds };
}

/** Appendix E.3: these set AUTOIO=YES, which allows one buffer. */
export function sharesWithWriter({ ACCESS }: RibValues): boolean {
  return ACCESS === "EXCR" || ACCESS === "SRD" || ACCESS === "SADD";
}

const FOR_INPUT: readonly Keyword[] = ["AUE", "CKPTREC", "ERROPT", "ITBL", "LENCHK", "READ", "STUB"];

const RULES: readonly Rule[] = [
  rule(FOR_INPUT, "on an output file", "TYPEFLE", ({ TYPEFLE }) => TYPEFLE === "OUTPUT"),
  rule(["OTBL", "VARBLD"], "on an input file", "TYPEFLE", ({ TYPEFLE }) => TYPEFLE === "INPUT"),
  rule(["ORLP", "OUBLKSZ"], "except on a combined file", "TYPEFLE", ({ TYPEFLE = "INOUT" }) => TYPEFLE !== "INOUT"),
  rule(["BUFOFF", "LENCHK"], "without TRANS=ASCII", "TRANS", ({ TRANS }) => TRANS !== "ASCII"),
  rule(["ITBL", "OTBL"], "without TRANS=YES", "TRANS", ({ TRANS }) => TRANS !== "YES"),
  rule(["CDMODE"], "with TRANS=YES", "TRANS", ({ TRANS }) => TRANS === "YES"),
  rule(["TRANS"], "as YES on a tape file", "TRANS", ({ TRANS }, device) => TRANS === "YES" && device === "tape"),
  rule(["AUE"], "with CDMODE=BINARY", "TRANS", ({ CDMODE, TRANS }) => CDMODE === "BINARY" && TRANS !== "YES"),
  rule(["TPMARK"], "with FILABL=STD", "FILABL", ({ FILABL }) => FILABL === "STD"),
  rule(["ULABEL"], "on a tape without labels", "FILABL", ({ FILABL = "NO" }) => FILABL === "NO"),
  rule(["VARBLD"], "without RCFM=VARBLK", "RCFM", ({ RCFM = "VARBLK" }) => RCFM !== "VARBLK"),
  rule(["PRAD"], "with CONTROL=CTL", "CONTROL", ({ CONTROL }) => CONTROL === "CTL"),
  rule(["INDOUT"], "on a file with an RCB", "RCB", ({ RCB }) => RCB === "YES"),
  rule(["TRUNC"], "without WKFM=VARI", "WKFM", ({ WKFM }, device) => WKFM !== "VARI" && device !== "printer"),
  rule(["IOA2"], "on a file that a writer may share", "ACCESS", (all, on) => on === "disk" && sharesWithWriter(all)),
];

/** The words that follow "has no effect", if a keyword has none on a device. */
export function whyNoEffect(keyword: Keyword, { values, indirect }: RibView, device: DeviceClass): string | undefined {
  if (!keywords[keyword].devices.includes(device)) return `on a ${device} file`;
  return RULES.find(({ idle, by, holds }) => idle.includes(keyword) && !indirect.has(by) && holds(values, device))?.why;
}
