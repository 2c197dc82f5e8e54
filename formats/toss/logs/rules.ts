import { rule } from "../checks/rule.ts";

export const LOG_RULES = {
  unfinished: rule(
    "function-log-unfinished",
    "warning",
    "9.5.11",
    "The function log was not closed: files were open when the system stopped",
  ),
  damaged: rule(
    "function-log-damaged",
    "error",
    "9.5.10",
    "A block inside the function log cannot be used, so recovery stops short",
  ),
  status: rule("function-log-status", "warning", "9.5.10", "A function log's used blocks are not those up to its LRN"),
  foreign: rule(
    "function-log-unknown",
    "warning",
    "9.5.10",
    "The function log does not follow Platter's provisional codes and certification",
  ),
  transaction: rule(
    "transaction-unfinished",
    "warning",
    "9.5.2",
    "TLOGFILE holds before images: a transaction was neither committed nor rolled back",
  ),
} as const;
