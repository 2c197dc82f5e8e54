/**
 * What a request leaves in register A7. The manual gives 0 for success, and 1 for a cancellation that finds no request.
 * Every other code is provisional.
 */
export const STATUS_CODES = {
  ok: 0,
  "no-such-request": 1,
  "not-assigned": 2,
  "no-such-device": 3,
  "no-such-file": 4,
  "no-memory": 5,
  "disc-full": 6,
  "file-full": 7,
  "end-of-file": 8,
  "wrong-medium": 9,
  "too-long": 10,
  "write-protected": 11,
  "data-fault": 12,
  "name-in-use": 13,
  "directory-full": 14,
  "table-full": 15,
  "wrong-state": 16,
  "no-such-user": 17,
} as const;

export type Status = keyof typeof STATUS_CODES;

export interface Success {
  readonly ok: true;
  readonly condition: "done";
  readonly status: "ok";
  readonly a7: 0;
}

export interface Failure {
  readonly ok: false;
  /** The same as `status`. */
  readonly condition: Exclude<Status, "ok">;
  readonly status: Exclude<Status, "ok">;
  readonly a7: number;
}

/** The end of a request: success with what it gives, or the status that says why not. */
export type Result<Given = unknown> = (Success & Given) | Failure;

export const OK: Success = { ok: true, condition: "done", status: "ok", a7: 0 };

export function failure(status: Failure["status"]): Failure {
  return { ok: false, condition: status, status, a7: STATUS_CODES[status] };
}
