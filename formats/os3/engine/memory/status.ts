import type { Input } from "../../../../codecs/layout.ts";
import { cdib } from "../../layouts/cdib.ts";
import type { DeviceClass } from "../../layouts/codes.ts";
import type { Failure, Opened, Outcome } from "../outcome.ts";

type Block = Input<typeof cdib>;

const FORMAT_FLAGS = {
  FIXBLK: "fixedBlocked",
  VARBLK: "variableBlocked",
  FIXUNB: "fixedUnblocked",
  VARUNB: "variableUnblocked",
  UNDEF: "undefinedFormat",
} as const;

function afterOpen(opened: Opened): Pick<Block, "independent" | "dependent"> {
  const { device, existing, readable, writable, recordFormat, recordSize, bufferSize } = opened;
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

function areasAfter(outcome: Outcome, device: DeviceClass): Pick<Block, "independent" | "dependent"> {
  if (outcome.opened !== undefined) return afterOpen(outcome.opened);
  const isPlain = outcome.ok || outcome.optionalFile;
  return {
    independent: isPlain ? { variant: "succeeded" } : afterFailure(outcome, device),
    dependent: dependentData(outcome),
  };
}

/** Posts an outcome in a CDIB, as appendix A.1 says. */
export function postStatus(block: Uint8Array, outcome: Outcome, link: number, device: DeviceClass = "tape"): void {
  const { ok: successful, optionalFile, conditionCode } = outcome;
  const { independent = {}, dependent = {} } = areasAfter(outcome, device);
  cdib.set(block, 0, "status", { successful, optionalFile, exception: conditionCode === 2 });
  cdib.set(block, 0, "link", link);
  cdib.set(block, 0, "independent", independent);
  cdib.set(block, 0, "dependent", dependent);
}
