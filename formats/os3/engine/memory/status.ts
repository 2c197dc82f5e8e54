import type { Input } from "../../../../codecs/layout.ts";
import type { cdib } from "../../layouts/cdib.ts";
import type { DeviceClass } from "../../layouts/codes.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { AccessPath } from "../access-path.ts";
import { LARGEST_SIZE, type Failure, type Opened, type Outcome } from "../outcome.ts";
import { DESCRIPTOR } from "../records.ts";
import { isVariable } from "../site.ts";

type Block = Input<typeof cdib>;

const FORMAT_FLAGS = {
  FIXBLK: "fixedBlocked",
  VARBLK: "variableBlocked",
  FIXUNB: "fixedUnblocked",
  VARUNB: "variableUnblocked",
  UNDEF: "undefinedFormat",
} as const;

function afterOpen(opened: Opened, { WKFM = "NO" }: RibValues): Pick<Block, "independent" | "dependent"> {
  const { device, existing, readable, writable, recordFormat, bufferSize } = opened;
  // CD$ORCSZ is the size of the work area, to which WKFM adds a descriptor.
  const recordSize = Math.min(opened.recordSize + (WKFM === "NO" || isVariable(opened) ? 0 : DESCRIPTOR), LARGEST_SIZE);
  const flags = { existing, readable, writable, [FORMAT_FLAGS[recordFormat]]: true };
  return {
    independent: { variant: "opened", flags, recordSize, bufferSize, deviceType: device },
    dependent: { variant: `${device}Opened`, ...opened[device] } as Block["dependent"],
  };
}

function afterFailure({ flags, messageId, errorCode, subCode }: Failure, device: DeviceClass): Block["independent"] {
  const filenameC = { variant: device, ...Object.fromEntries(flags.map((name) => [name, true])) };
  return { variant: "failed", filenameC, messageId, errorCode, subCode } as Block["independent"];
}

function dependentData({ keyInformation, labels, condition }: Outcome): Block["dependent"] {
  if (keyInformation !== undefined) return { variant: "diskKeys", keyInformation };
  if (labels === undefined) return { variant: "none" };
  const [labelRequired, labelEnd] = [condition === "labels required", condition === "no more labels"];
  return { variant: "tapeLabels", labelRequired, labelEnd, input: labels.input, labelCode: labels.stage };
}

function areasAfter(outcome: Outcome, { rib, device = "tape" }: AccessPath): Pick<Block, "independent" | "dependent"> {
  if (outcome.opened !== undefined) return afterOpen(outcome.opened, rib);
  const isPlain = outcome.ok || outcome.optionalFile;
  return {
    independent: isPlain ? { variant: "succeeded" } : afterFailure(outcome, device),
    dependent: dependentData(outcome),
  };
}

/** Posts an outcome in a CDIB, as appendix A.1 says. `layout` is the CDIB under the codes in use. */
export function postStatus(layout: typeof cdib, block: Uint8Array, outcome: Outcome, path: AccessPath): void {
  const { ok: successful, optionalFile, conditionCode } = outcome;
  const { independent = {}, dependent = {} } = areasAfter(outcome, path);
  layout.set(block, 0, "status", { successful, optionalFile, exception: conditionCode === 2 });
  layout.set(block, 0, "link", path.isOpen ? path.link : 0);
  layout.set(block, 0, "independent", independent);
  layout.set(block, 0, "dependent", dependent);
}
