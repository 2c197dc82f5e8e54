import { refuseArgument } from "../../../codecs/arguments.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { inferred } from "../../../codecs/evidence.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { gdm } from "./sources.ts";

/** The major and minor status of each condition in appendix A, which prints them in octal. */
export const STATUS_CODES = {
  done: [0, 0],
  "illegal command block": [1, 0o1],
  "illegal domain": [1, 0o2],
  "illegal access level": [1, 0o3],
  "illegal file code": [1, 0o4],
  "illegal file set": [1, 0o5],
  "illegal control interval size": [1, 0o6],
  "illegal entry descriptor": [1, 0o7],
  "permission not granted": [1, 0o10],
  "attributes conflict": [1, 0o11],
  "illegal buffer pool name": [1, 0o12],
  "file not reserved": [1, 0o13],
  "illegal function": [1, 0o14],
  "buffer too large": [1, 0o15],
  "error in another domain": [2, 0o0],
  "illegal device": [2, 0o1],
  "file not allocated": [2, 0o2],
  "no buffer space": [2, 0o3],
  "no control structure space": [2, 0o4],
  "structures inconsistent": [2, 0o5],
  "file not open": [2, 0o6],
  "file in another pool": [2, 0o7],
  "file not closed": [2, 0o10],
  "buffers not available": [2, 0o11],
  "I/O error": [2, 0o12],
  "vicarious fault": [2, 0o13],
  "wrong scope or level": [3, 0o0],
  "linkage segment not created": [3, 0o1],
  "linkage template not retrieved": [3, 0o2],
  "entry descriptor not built": [3, 0o3],
  "buffer descriptor not built": [3, 0o4],
  "operand table not built": [3, 0o5],
  "tenant table not built": [3, 0o6],
  "before journal not opened": [3, 0o7],
  "XGAT failed": [3, 0o10],
} as const;

export type StatusName = keyof typeof STATUS_CODES;

/** The lower half of a status word. */
export interface Status {
  readonly major: number;
  readonly minor: number;
}

function checked(status: Status): Status {
  const isStatus = typeof status?.major === "number" && typeof status.minor === "number";
  return isStatus ? status : refuseArgument("a status", "{ major, minor }", status);
}

/** As the manual prints it, in octal: `1/12`. */
export function statusText(status: Status): string {
  const { major, minor } = checked(status);
  return `${major.toString(8)}/${minor.toString(8)}`;
}

export function statusName(status: Status): StatusName | undefined {
  const { major, minor } = checked(status);
  const names = Object.keys(STATUS_CODES) as StatusName[];
  return names.find((name) => STATUS_CODES[name][0] === major && STATUS_CODES[name][1] === minor);
}

function meaningOf(bytes: Uint8Array, options: LayoutOptions): string[] {
  const status = statusWord.decode(bytes, 0, options);
  return [`status ${statusText(status)} (octal): ${statusName(status) ?? "not one of Global Data Management's"}`];
}

const MAJOR_FIRST = inferred("appendix A gives both widths, and names the major status first");

export const statusWord = layout(
  "gcos8.status-word",
  {
    title: "Immediate or original status",
    source: gdm("appendix A"),
    words: 1,
    notes: meaningOf,
    sample: { major: 1, minor: 0o12 },
  },
  {
    upper: uint(
      18,
      "Not described; the engine leaves it as it is",
      inferred("appendix A describes only the lower half of the word"),
    ),
    major: uint(10, "Major status", MAJOR_FIRST),
    minor: uint(8, "Minor status", MAJOR_FIRST),
  },
);
