import type { DomainName, Level } from "../layouts/fields.ts";
import { statusName, statusText, statusWord, type Status } from "../layouts/status.ts";
import { fail } from "./outcome.ts";

/** What an Open asks of an access method. */
export interface DomainParameters {
  readonly level: Level;
  /** The whole OPCB. The method may read and change its own section, from word 4. */
  readonly block: Uint8Array;
  readonly packing: string;
  /** Descriptors 3 and up. */
  readonly parameters: readonly unknown[];
}

/** One open file of an access method. Each entry point returns a status if it fails, and otherwise `undefined`. */
export interface AccessDomain {
  /** `block` is the CLCB; Global Close and termination have none. */
  close(block?: Uint8Array): Status | undefined;
  /** Called by Global Flush. */
  deleteCurrencies?(which: "buffer" | "record and buffer"): Status | undefined;
  /** Called by Global Here-I-Go, for IDS only. */
  hereIGo?(): Status | undefined;
}

/** An access method's Open, for one process. */
export type OpenInDomain = (name: DomainName, parameters: DomainParameters) => AccessDomain | Status;

/** Appendix A keeps this major status for the opening of a before journal. */
const BEFORE_JOURNAL_MAJOR = 3;

/** Runs another domain's code. A fault there is the caller's vicarious fault. */
export function callOut<Result>(name: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    return fail("vicarious fault", `${name} faulted: ${error instanceof Error ? error.message : String(error)}`);
  }
}

export function failWith(name: string, { major, minor }: Status): never {
  const original = { major, minor };
  // A status that does not fit its word is the method's fault.
  callOut(name, () => statusWord.encode(original));
  const own = name === "Before Journal" && major === BEFORE_JOURNAL_MAJOR ? statusName(original) : undefined;
  const condition = own === undefined || own === "done" ? "error in another domain" : own;
  fail(condition, `${name} returned status ${statusText(original)}`, original);
}

export function callEntryPoint(name: string, call: () => Status | undefined): void {
  const status = callOut(name, call);
  if (status !== undefined && (status.major !== 0 || status.minor !== 0)) failWith(name, status);
}
