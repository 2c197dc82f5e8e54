// A file code is the number by which a program names a data set (M23A 2.5.3).
import { UsageError } from "../../../codecs/errors.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import type { RecordFile } from "../volume/record-file.ts";
import type { Access } from "./access.ts";
import type { Monitor } from "./monitor.ts";
import { failure, type Failure } from "./outcome.ts";
import { isEdm, type Package } from "./parameters.ts";
import type { Transaction } from "./transaction.ts";

const HIGHEST_CODE = 255;

/** Checks the codes that a Monitor is generated with. */
export function checkFileCodes(own: readonly number[] = [], common: readonly number[] = []): void {
  const wrong = [...own, ...common].find((code) => !isWithin(code, 1, HIGHEST_CODE));
  if (wrong !== undefined)
    throw new UsageError(`a file code is a whole number from 1 to ${HIGHEST_CODE}, not ${wrong}`);
  const twice = own.find((code) => common.includes(code));
  if (twice !== undefined) throw new UsageError(`file code ${twice} is in both fileCodes and commonFileCodes`);
}

/** The OPENs on a file code: those of one task or, if the code is common, of all. */
export function usersOfCode(monitor: Monitor, transaction: Transaction, code: number): Access[] {
  const isCommon = monitor.commonFileCodes.includes(code);
  return [...monitor.accesses].filter(
    (user) => user.settings.fileCode === code && (isCommon || user.transaction === transaction),
  );
}

/** Why a task may not use a file code at all (M23A 2.5.3 and 8.3). */
export function checkCode(
  monitor: Monitor,
  handler: Package,
  code: number | undefined,
  isAssembler: boolean,
): Failure | undefined {
  if (code === undefined) return undefined;
  const illegal = (reason: string): Failure => failure("illegal file code", `file code ${code} ${reason}`);
  if (monitor.commonFileCodes.includes(code)) {
    if (isEdm(handler)) return illegal(`is common, and ${handler} has no common files`);
    return isAssembler ? undefined : illegal("is common, which needs a task with assembler: true");
  }
  const isDefined = monitor.fileCodes?.includes(code) ?? isWithin(code, 1, HIGHEST_CODE);
  return isDefined ? undefined : illegal("is not one of the Monitor's");
}

/** A code stands for one file until its last user closes it, and a task opens it once (M23A 7.6.2). */
export function checkCodeIsFree(
  monitor: Monitor,
  transaction: Transaction,
  code: number | undefined,
  wanted: RecordFile | undefined,
): Failure | undefined {
  if (code === undefined) return undefined;
  const holder = usersOfCode(monitor, transaction, code).find(
    (user) => user.transaction === transaction || user.file.data !== wanted,
  );
  return holder && failure("file code already used", `${holder.file.name} is open on file code ${code}`);
}
