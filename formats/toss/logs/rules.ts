import type { Rule } from "../../media/findings.ts";
import { sourceIn } from "../layouts/manual.ts";

export const LOG_RULES = {
  unfinished: {
    id: "toss.function-log-unfinished",
    severity: "warning",
    summary: "The function log was not closed: files were open when the system stopped",
    source: sourceIn("9.5.11"),
  },
  damaged: {
    id: "toss.function-log-damaged",
    severity: "error",
    summary: "A block inside the function log cannot be used, so recovery stops short",
    source: sourceIn("9.5.10"),
  },
  foreign: {
    id: "toss.function-log-unknown",
    severity: "warning",
    summary: "The function log does not follow Platter's provisional codes and certification",
    source: sourceIn("9.5.10"),
  },
  transaction: {
    id: "toss.transaction-unfinished",
    severity: "warning",
    summary: "TLOGFILE holds before images: a transaction was neither committed nor rolled back",
    source: sourceIn("9.5.2"),
  },
} as const satisfies Record<string, Rule>;
