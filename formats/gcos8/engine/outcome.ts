import { refuseArgument } from "../../../codecs/arguments.ts";
import { orThrow as anyOrThrow } from "../../access/outcome.ts";
import { has } from "../../media/arguments.ts";
import { STATUS_CODES, statusText, type Status, type StatusName } from "../layouts/status.ts";

/**
 * The original statuses that go with 2/0. The domains that they stand for, concurrent access control and Buffer
 * Management, have specifications of their own that are not at hand, so these codes are provisional.
 */
const CAUSE_CODES = {
  "timer ran out": [0o100, 1],
  deadlock: [0o100, 2],
  "wait cancelled": [0o100, 3],
  "no such control interval": [0o101, 1],
  "too many buffers locked": [0o101, 2],
  "control interval not locked": [0o101, 3],
  "control interval unreadable": [0o101, 4],
  "words do not fit": [0o101, 5],
  "no after journal": [0o101, 6],
} as const;

export type Cause = keyof typeof CAUSE_CODES;

interface Statuses {
  /** DIMM */
  readonly status: Status;
  /** DORG. It differs from `status` only if the error arose in another domain. */
  readonly originalStatus: Status;
}

export interface Success extends Statuses {
  readonly ok: true;
  readonly condition: "done";
}

export interface Failure extends Statuses {
  readonly ok: false;
  readonly condition: Exclude<StatusName, "done">;
  /** The name of the original status, where it is one of Platter's own. */
  readonly cause?: Cause;
  readonly message: string;
  /** The status, its name and the message, in a line. */
  readonly summary: string;
}

export type Outcome<Result = unknown> = (Success & Result) | Failure;

/** The process is queued, and can do nothing else until the call ends. */
export interface Waiting<Result = unknown> {
  readonly ok: false;
  readonly condition: "waiting";
  readonly summary: string;
  /** Set as soon as the call ends. */
  readonly outcome: Outcome<Result> | undefined;
  readonly done: Promise<Outcome<Result>>;
}

export type Reply<Result = unknown> = Outcome<Result> | Waiting<Result>;

function statusOf([major, minor]: readonly [number, number]): Status {
  return { major, minor };
}

export function success<Result>(result: Result): Success & Result {
  const status = statusOf(STATUS_CODES.done);
  return { ok: true, condition: "done", status, originalStatus: status, ...result };
}

/** Carries a failure from where it is found to the edge of the engine, which returns it. */
export class Refusal extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export function fail(condition: Failure["condition"], message: string, original?: Status, cause?: Cause): never {
  const status = statusOf(STATUS_CODES[condition]);
  const originalStatus = original ?? status;
  const summary = `status ${statusText(status)}, ${cause ?? condition}: ${message}`;
  throw new Refusal({ ok: false, condition, status, originalStatus, ...(cause && { cause }), message, summary });
}

export function failBecause(cause: Cause, message: string): never {
  fail("error in another domain", message, statusOf(CAUSE_CODES[cause]), cause);
}

/** The function that all engines share, with this engine's types. A call that has to wait throws too. */
export const orThrow: <Result>(reply: Reply<Result>) => Success & Result = anyOrThrow;

/** The outcome of a call, once any wait is over. */
export function settled<Result>(reply: Reply<Result>): Promise<Outcome<Result>> {
  if (!has(reply)) refuseArgument("the reply of settled", "what a call of the engine gives", reply);
  return reply.ok || reply.condition !== "waiting" ? Promise.resolve(reply) : reply.done;
}
