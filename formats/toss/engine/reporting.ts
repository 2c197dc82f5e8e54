// What becomes of a failure before the program sees it.
import { isIoError, STATUS_BITS, WRONG_FILE_PARAMETER, type Failure } from "./outcome.ts";
import { isEdm, type Package } from "./parameters.ts";
import type { Transaction } from "./transaction.ts";

/** ADM has five return statuses (M23A 7.6.2). A block of the wrong length, 8 elsewhere, is a wrong parameter here. */
const ADM_RETURN_STATUS: Readonly<Record<number, number>> = { 3: 3, 4: 4, 6: 6, 7: 7, 8: WRONG_FILE_PARAMETER, 9: 9 };

/** Only EDM has a supplementary return status, and ADM has a return status and bit 8 only for OPEN (M23A 7.6). */
export function asReportedBy(handler: Package, cause: Failure, isOpening: boolean = false): Failure {
  if (isEdm(handler)) return cause;
  if (handler === "SDM") return { ...cause, supplementaryStatus: 0 };
  const returnStatus = isOpening ? (ADM_RETURN_STATUS[cause.returnStatus] ?? 0) : 0;
  const statusWord = returnStatus === 0 ? cause.statusWord & ~STATUS_BITS.ruleViolated : cause.statusWord;
  return { ...cause, statusWord, returnStatus, supplementaryStatus: 0 };
}

/**
 * Does to the task's transaction what a failure calls for. With transaction logging on any of the task's files, EDM
 * rolls back after an I/O error or an error that has a return status (M23A 4.1, 6.11.1 and 10.4).
 */
export function aftermath(
  transaction: Transaction,
  handler: Package,
  cause: Failure,
  isOpening: boolean = false,
): Failure {
  if (cause.condition === "record protected") transaction.commit();
  if (!isEdm(handler)) return asReportedBy(handler, cause, isOpening);
  const isFatal = cause.returnStatus !== 0 || isIoError(cause);
  const isRolledBack = (cause.statusWord & STATUS_BITS.automaticRollback) !== 0;
  const rollsBack = cause.condition === "deadlock" || (isFatal && !isRolledBack && transaction.logsImages);
  return rollsBack ? transaction.abandon(cause) : cause;
}
