import { statusNames, type StatusCode } from "../layouts/status.ts";

/** The normal return. An operation that reads has its record. */
export interface Normal {
  readonly ok: true;
  readonly condition: "done";
  readonly exit: "normal";
  readonly record?: string;
}

/** The exit to the program's end-of-file routine. */
export interface EndOfFile {
  readonly ok: false;
  readonly condition: "end of file";
  readonly exit: "eof";
}

/** The error exit. */
export interface Failed {
  readonly ok: false;
  /** Our name for the status. */
  readonly condition: (typeof statusNames)[StatusCode];
  readonly exit: "error";
  readonly status: StatusCode;
  /** What the console shows, for the codes that have a message. */
  readonly message?: string;
  /** After a READ that misses: the record with the next higher key. */
  readonly record?: string;
}

/** The partition would switch out. Nothing has been done: call again later, or use `Partition.wait`. */
export interface Waiting {
  readonly ok: false;
  readonly condition: "waiting" | "deadlock" | "wait cancelled";
  readonly exit: "wait";
  /** `table` is a full Record Protect Table. */
  readonly on: "record" | "table" | "drive" | "system";
  /** From `Partition.wait` only: why it gave up. */
  readonly ended?: "deadlock" | "cancelled";
}

export type Result = Normal | EndOfFile | Failed | Waiting;

export const NORMAL: Normal = { ok: true, condition: "done", exit: "normal" };
export const END_OF_FILE: EndOfFile = { ok: false, condition: "end of file", exit: "eof" };

export function failed(status: StatusCode): Failed {
  return { ok: false, condition: statusNames[status], exit: "error", status };
}

export function waiting(on: Waiting["on"], ended?: Waiting["ended"]): Waiting {
  if (ended === undefined) return { ok: false, condition: "waiting", exit: "wait", on };
  return { ok: false, condition: ended === "deadlock" ? ended : "wait cancelled", exit: "wait", on, ended };
}

/** Table A-1's texts. It prints F's with another prefix, and S's without a full stop. */
const OPEN_MESSAGES = {
  C: "DISC I/O ERROR.",
  D: "POOL NOT FOUND.",
  E: "FILE NOT FOUND.",
  F: "INVALID USER FCB TYPE.",
  G: "INVALID ACTION FLAGS.",
  H: "INVALID ACTION FOR NULL FILE.",
  I: "INVALID ACTION FOR NON-NULL FILE.",
  J: "INVALID ACTION FOR INDEX FILE.",
  K: "INVALID WORK AREA ADDRESS.",
  L: "INVALID RECORD SIZE.",
  M: "INVALID USER EOF ADDRESS.",
  N: "INVALID KEY ARG ADDRESS.",
  Q: "INVALID SECTOR ALLOCATION.",
  S: "NO POOL FREE SECTORS AVAILABLE",
} as const;

export type OpenStatus = keyof typeof OPEN_MESSAGES;

export function openFailed(status: OpenStatus, name: string): Failed {
  return { ...failed(status), message: `${status === "F" ? "D" : "S"})OPEN ${name}:${OPEN_MESSAGES[status]}` };
}

export function closeFailed(status: "Y" | "Z", address: number): Failed {
  const text = status === "Y" ? "CLOSE NOT COMPLETED." : "SECTORS LOST DURING CLOSE.";
  return { ...failed(status), message: `S)I/O ERROR (${String(address).padStart(6, "0")}):${text}` };
}
