import { EVERY_DEVICE, type DeviceClass } from "../layouts/codes.ts";
import { DESCRIPTOR_SIZE, minimumBuffer, slotSize } from "../layouts/slot-sizes.ts";
import { keyKeywords, keywordNames, keywords, sectionOf, SECTIONS, type Keyword, type RibValues } from "./keywords.ts";
import { whyNoEffect, type RibView } from "./no-effect.ts";
import { address } from "./operands.ts";

/** An error is a contradiction that OPEN would refuse. A warning is an omission, or depends on the running program. */
export interface RibProblem {
  readonly severity: "error" | "warning";
  /** It ends with the manual's section. */
  readonly message: string;
}

type Rules = (view: RibView) => Iterable<RibProblem>;

const error = (message: string): RibProblem => ({ severity: "error", message });
const warning = (message: string): RibProblem => ({ severity: "warning", message });
const isVariable = ({ RCFM }: RibValues): boolean => RCFM?.startsWith("VAR") === true;

function has({ values, indirect }: RibView, keyword: Keyword): boolean {
  return indirect.has(keyword) || (values[keyword] !== undefined && values[keyword] !== 0);
}

function* alignment(
  { values }: RibView,
  names: readonly ("IOA1" | "IOA2" | "INDA" | "SKAD")[],
  bytes: number,
): Iterable<RibProblem> {
  for (const name of names) {
    if ((values[name] ?? 0) % bytes !== 0) yield warning(`${name} must lie on a ${bytes}-byte boundary`);
  }
}

function* singleBuffering(view: RibView): Iterable<RibProblem> {
  if (view.values.AUTOIO === "YES" && has(view, "IOA2")) yield error("AUTOIO=YES allows one buffer, so no IOA2");
}

function* undefinedRecords({ values, indirect }: RibView): Iterable<RibProblem> {
  if (values.RCFM === "UNDEF" && typeof values.RCSZ !== "object" && !indirect.has("RCSZ")) {
    yield warning("RCFM=UNDEF needs RCSZ=(r), the register that holds each record's length");
  }
}

function* diskBuffer({ values, indirect }: RibView): Iterable<RibProblem> {
  const { BFSZ, RCSZ, SCSZ: sector = 256 } = values;
  if (typeof RCSZ === "object") yield error("RCSZ must be a number of bytes for a disk file");
  if (typeof RCSZ === "number" && isVariable(values) && RCSZ <= DESCRIPTOR_SIZE) {
    yield error(`RCSZ=${RCSZ} leaves no room after the ${DESCRIPTOR_SIZE}-byte record descriptor`);
  }
  if (BFSZ === undefined || indirect.has("SCSZ")) return;
  if (BFSZ % sector !== 0) return yield error(`BFSZ=${BFSZ} must be a multiple of the sector size, ${sector}`);
  if (typeof RCSZ !== "number" || indirect.has("RCB") || (values.RCB === "YES" && indirect.has("RCFM"))) return;
  const slot = slotSize({ recordSize: RCSZ, variable: isVariable(values), rcb: values.RCB === "YES" });
  const least = minimumBuffer(slot, sector);
  if (BFSZ < least) yield error(`BFSZ=${BFSZ} is too small: slots of ${slot} bytes need at least ${least}`);
}

function* diskKeys(view: RibView): Iterable<RibProblem> {
  const { RCSZ } = view.values;
  for (const [index, name] of keyKeywords.entries()) {
    const key = view.values[name];
    if (key === undefined || key.size === 0) continue;
    if (index > 0 && !has(view, keyKeywords[index - 1])) yield warning(`${name} is given without KEY${index}`);
    if (typeof RCSZ === "number" && key.location + key.size > RCSZ) {
      yield error(`${name} needs a record of ${key.location + key.size} bytes, but RCSZ=${RCSZ}`);
    }
    if (isVariable(view.values) && key.location < DESCRIPTOR_SIZE) {
      yield error(`${name} lies in the record descriptor; with RCFM=VAR its location is at least ${DESCRIPTOR_SIZE}`);
    }
  }
}

function* diskIndex(view: RibView): Iterable<RibProblem> {
  const { INDA, INDS, IOA1, IOA2, BFSZ, PROC = "UNK" } = view.values;
  if ((INDS ?? 0) % 256 !== 0) yield error(`INDS=${INDS} must be a multiple of 256`);
  const missing = (["INDA", "INDS", "KARG", "KEY1"] as const).filter((name) => !has(view, name));
  if (missing.length > 0 && (missing.length < 4 || PROC !== "UNK")) {
    const unless = missing.join() === "KEY1" ? ", which only an existing file's label can supply" : "";
    yield warning(`index operations need INDA, INDS, KARG and KEY1; this RIB lacks ${missing.join(", ")}${unless}`);
  }
  if (INDA && INDS && IOA1 && INDA + INDS !== IOA1) {
    yield warning(`IOA1 must follow the index buffer directly, at ${address.text(INDA + INDS)}`);
  }
  if (missing.length === 0 && IOA1 && IOA2 && BFSZ && IOA1 + BFSZ !== IOA2) {
    yield warning(`with index operations IOA2 must follow IOA1 directly, at ${address.text(IOA1 + BFSZ)}`);
  }
}

function* disk(view: RibView): Iterable<RibProblem> {
  yield* diskBuffer(view);
  yield* diskKeys(view);
  yield* diskIndex(view);
  yield* singleBuffering(view);
  yield* alignment(view, ["INDA", "IOA1", "IOA2"], 2);
  yield* alignment(view, ["SKAD"], 4);
}

function* tape(view: RibView): Iterable<RibProblem> {
  const { AUTOIO, BFSZ, BKNO, BUFOFF, RCFM, RCSZ, TRANS, TYPEFLE, WORK } = view.values;
  if (BFSZ !== undefined && typeof RCSZ === "number") {
    if (RCSZ > BFSZ) yield error(`BFSZ=${BFSZ} cannot hold a record of RCSZ=${RCSZ}`);
    else if (RCFM === "FIXBLK" && (BFSZ - (BUFOFF ?? 0)) % RCSZ !== 0)
      yield warning(`BFSZ=${BFSZ} is not a whole number of records`);
  }
  yield* singleBuffering(view);
  if (AUTOIO === "YES" && RCFM?.endsWith("BLK")) yield error(`AUTOIO=YES needs unblocked records, not RCFM=${RCFM}`);
  if (TYPEFLE === "INOUT") yield error("TYPEFLE=INOUT is only for a card punch that also reads");
  if (has(view, "VARBLD") && WORK === "YES") yield error("VARBLD cannot be used with WORK=YES");
  if (TRANS === "ASCII" && !has(view, "ASCII")) yield warning("TRANS=ASCII needs ASCII=YES");
  yield* undefinedRecords(view);
  yield* alignment(view, ["IOA1", "IOA2"], BKNO === "YES" ? 4 : 2);
}

function* card(view: RibView): Iterable<RibProblem> {
  const { BFSZ, CDMODE, CONTROL, RCFM, STUB = "NO", TRANS, TYPEFLE } = view.values;
  const binarySize = 2 * (STUB === "NO" ? 80 : Number(STUB));
  if (CONTROL === "CTL") yield error("CONTROL=CTL is only for a printer");
  if (CDMODE === "BINARY" && BFSZ !== undefined && BFSZ < binarySize) {
    yield warning(`CDMODE=BINARY needs BFSZ=${binarySize} for a whole card`);
  }
  if (TRANS === "YES" && !has(view, "ITBL") && !has(view, "OTBL")) yield warning("TRANS=YES needs ITBL or OTBL");
  if (TRANS === "ASCII" && (CDMODE ?? "STD") !== "STD") yield error("TRANS=ASCII needs CDMODE=STD");
  if ((isVariable(view.values) || RCFM === "UNDEF") && (TYPEFLE ?? "OUTPUT") !== "OUTPUT") {
    yield error(`RCFM=${RCFM} is only for cards that are punched, not TYPEFLE=${TYPEFLE}`);
  }
  yield* undefinedRecords(view);
  yield* alignment(view, ["IOA1", "IOA2"], 2);
}

const RULES: Readonly<Record<DeviceClass, Rules>> = { disk, tape, printer: undefinedRecords, card };

function cited({ severity, message }: RibProblem, section: string): RibProblem {
  return { severity, message: `${message} (section ${section})` };
}

function* everyDevice({ values }: RibView): Iterable<RibProblem> {
  const { IORG = "NO", NUMREC, WKFM = "NO", WORK } = values;
  const problems = [
    NUMREC !== undefined && error("NUMREC must be indirect, as NUMREC=.TAG, since DMQRY stores into it"),
    IORG !== "NO" && WORK === "YES" && warning("IORG is ignored with WORK=YES"),
    WKFM !== "NO" && WORK === "NO" && error(`WKFM=${WKFM} needs a work area, but WORK=NO`),
    WKFM !== "NO" &&
      WORK === undefined &&
      IORG !== "NO" &&
      warning(`WKFM=${WKFM} needs a work area, but IORG implies WORK=NO`),
  ];
  for (const problem of problems) if (problem !== false) yield cited(problem, SECTIONS.disk);
  for (const name of keywordNames) {
    if (keywords[name].operand === address && values[name] === 0) {
      yield cited(warning(`${name} is zero, which cancels it`), "4.1.1.2.4");
    }
  }
}

/** The devices that have keywords of their own in the RIB; failing that, those that take all that it has. */
function likelyDevices(view: RibView): readonly DeviceClass[] {
  const lists = keywordNames.filter((name) => has(view, name)).map((name) => keywords[name].devices);
  const own = EVERY_DEVICE.filter((device) => lists.some((list) => list.length === 1 && list[0] === device));
  if (own.length > 0) return own;
  const hasSize = typeof view.values.RCSZ === "number";
  const fitting = EVERY_DEVICE.filter((device) => lists.every((list) => list.includes(device)));
  const sized = fitting.filter((device) => !hasSize || device === "disk" || device === "tape");
  return sized.length > 0 ? sized : EVERY_DEVICE;
}

/** Unless the device is known, a keyword is meant for one of those that take it. */
function* withoutEffect(view: RibView, device: DeviceClass | undefined): Iterable<RibProblem> {
  const likely = likelyDevices(view);
  for (const name of keywordNames.filter((keyword) => has(view, keyword))) {
    const { devices } = keywords[name];
    const meant = devices.some((each) => likely.includes(each))
      ? devices.filter((each) => likely.includes(each))
      : devices;
    const reasons = (device === undefined ? meant : [device]).map((each) => whyNoEffect(name, view, each));
    if (!reasons.includes(undefined)) yield warning(`${name} has no effect ${reasons[0]} (${sectionOf(name)})`);
  }
}

/**
 * The rules that span keywords. One RIB may serve several devices, so unless `device` says which, a fault is an error
 * only if no device that the RIB seems meant for would take it.
 */
export function ribProblems(view: RibView, device?: DeviceClass): RibProblem[] {
  const devices = device === undefined ? likelyDevices(view) : [device];
  const found = devices.map((each) => [...RULES[each](view)]);
  const isHopeless = found.every((problems) => problems.some(({ severity }) => severity === "error"));
  const byMessage = new Map<string, RibProblem>();
  for (const [index, each] of devices.entries()) {
    for (const problem of found[index]) {
      const isConditional = problem.severity === "error" && !isHopeless;
      const shown = isConditional ? warning(`for a ${each} file, ${problem.message}`) : problem;
      if (!byMessage.has(problem.message)) byMessage.set(problem.message, cited(shown, SECTIONS[each]));
    }
  }
  return [...everyDevice(view), ...byMessage.values(), ...withoutEffect(view, device)];
}
