import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";
import { cited, liocsC } from "./sources.ts";

/** The codes that Table A-1 uses. The names are ours. */
export const statusNames = {
  "1": "disc-error",
  "3": "pool-exhausted",
  "4": "indexed-record-missing",
  "5": "read-only-file",
  "6": "fixed-allocation",
  "8": "key-not-found",
  "9": "key-below-index",
  B: "invalid-operation",
  C: "open-disc-error",
  D: "pool-not-found",
  E: "file-not-found",
  F: "invalid-fcb-type",
  G: "invalid-action-flags",
  H: "null-file",
  I: "non-null-file",
  J: "invalid-action-for-index-file",
  K: "invalid-work-area-address",
  L: "invalid-record-size",
  M: "invalid-eof-address",
  N: "invalid-key-address",
  Q: "invalid-allocation",
  S: "no-free-sectors",
  V: "insert-contention",
  W: "retry-not-taken",
  X: "drive-not-ready",
  Y: "close-not-completed",
  Z: "sectors-lost",
} as const;

export type StatusCode = keyof typeof statusNames;

export const statusField = enumeration(
  text(1, "_FCBST: status, which means something only after an error exit", cited("Figure 2-7 and Table A-1")),
  statusNames,
);

export const statusCode = layout(
  "dmf.status-code",
  { title: "LIOCS-C status code", source: liocsC("Figure 2-7 and Table A-1"), size: 1, sample: { status: "V" } },
  { status: statusField },
);
