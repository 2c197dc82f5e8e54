import { UsageError } from "../../../codecs/errors.ts";
import { optionsArgument } from "../../media/options.ts";
import type { DeviceClass } from "../layouts/codes.ts";
import { parseMacroCall } from "../macro/call.ts";
import { operandOf, type Keyword, type RibValues } from "../macro/keywords.ts";
import { sharesWithWriter } from "../macro/no-effect.ts";
import { address } from "../macro/operands.ts";
import { ribProblems } from "../macro/problems.ts";
import { specifiedInOrder, type RibSpecification } from "../macro/specification.ts";
import { halt } from "./outcome.ts";
import { APPLICABLE, keywordUse, picked } from "./support.ts";

/** The values of typed keywords, or of a macro call such as `RCSZ=80,RCFM=FIXBLK`. */
export function valuesOf(rib: RibSpecification | string = {}): RibValues {
  if (typeof rib !== "string") rib = optionsArgument("a RIB", rib, {});
  const operands = typeof rib === "string" ? parseMacroCall(rib).operands : Object.entries(rib);
  const entries = specifiedInOrder(operands, {}).map((specified) => {
    const { keyword } = specified;
    if (!("value" in specified)) throw new UsageError(`${keyword} is indirect, which only a RIB in memory can be`);
    // Section 4.1.1.2.4: an address of zero cancels its keyword.
    return [keyword, operandOf(keyword) === address && specified.value === 0 ? undefined : specified.value];
  });
  return Object.fromEntries(entries) as RibValues;
}

/** IORG=(r) implies WORK=NO, unless WORK=YES is given beside it. */
function withWork(values: RibValues): RibValues {
  return typeof values.IORG === "object" ? { WORK: "NO", ...values } : values;
}

function checkWorkArea({ WORK, WKFM = "NO", IOA1 }: RibValues, inMemory: boolean): void {
  if (WORK !== "NO") return;
  if (WKFM !== "NO") halt("invalid specification", `WKFM=${WKFM} needs a work area`);
  if (inMemory && IOA1 === undefined) halt("invalid specification", "without a work area, the RIB must name IOA1");
}

/** The keywords that a device acts on, once they are seen not to contradict each other. */
export function specificationFor(device: DeviceClass, given: RibValues, inMemory: boolean): RibValues {
  const values = withWork(picked(given, (name) => keywordUse(name, device) === "acted on" && name !== "NUMREC"));
  // An existing file's RCB is the label's (appendix C.1), so the size of a slot is not known yet.
  const problems = ribProblems({ values, indirect: new Set(["RCB"]) }, device);
  const error = problems.find(({ severity }) => severity === "error");
  if (error !== undefined) halt("invalid specification", error.message);
  checkWorkArea(values, inMemory);
  return sharesWithWriter(values) ? { ...values, AUTOIO: "YES", IOA2: undefined } : values;
}

const BUFFER_KEYWORDS: readonly Keyword[] = ["IOA1", "INDA", "BFSZ"];

/** A specification after DMAPY, by the table and the notes of appendix B.4. */
export function applied(device: DeviceClass, old: RibValues, given: RibValues, inMemory: boolean): RibValues {
  const values = { ...old, ...withWork(picked(given, (name) => APPLICABLE[device].includes(name))) };
  const moved = BUFFER_KEYWORDS.find((name) => values[name] !== old[name]);
  if (moved !== undefined && device !== "printer" && old.AUTOIO !== "YES") {
    halt("invalid specification", `${moved} can be changed only if the file was opened with AUTOIO=YES`);
  }
  if (moved !== undefined && device === "printer" && (values.WORK !== "NO" || old.IOA2 !== undefined)) {
    halt("invalid specification", "a printer's IOA1 can be changed only without a work area or a second buffer");
  }
  checkWorkArea(values, inMemory);
  return values;
}
