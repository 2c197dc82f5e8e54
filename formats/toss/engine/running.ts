import { untilDone } from "../../access/waiting.ts";
import { anything, isEmpty, optionsArgument, type Shape } from "../../media/options.ts";
import { IndexDamage } from "../indexes/record-index.ts";
import type { Access } from "./access.ts";
import { objectionTo, type Instruction } from "./instructions.ts";
import { failure, STATUS_BITS, type Failure, type Outcome, type Success } from "./outcome.ts";
import { isEdm, type Package } from "./parameters.ts";

export interface InstructionOptions {
  /** The No Wait option. Every instruction ends at once here, so it matters only where EDM forbids it. */
  readonly noWait?: boolean;
}

type AnyOptions = InstructionOptions & { readonly index?: number; readonly into?: Uint8Array };

const OPTIONS: Shape<AnyOptions> = { noWait: anything, index: anything, into: anything };

/** Options of which none is known are a slip. Others are not searched, since this is done for every record. */
function checkOptions({ name }: Instruction, options: AnyOptions): void {
  const known = options?.index ?? options?.into ?? options?.noWait;
  if (known === undefined && !isEmpty(options)) optionsArgument(name, options, OPTIONS);
}

export function notOpen({ file }: Access): Failure {
  return failure("file not open", `${file.name} has been closed`);
}

/** Why an instruction cannot even start. */
function objection(access: Access, instruction: Instruction, options?: InstructionOptions): Failure | undefined {
  const { file, settings } = access;
  if (!access.isOpen) return notOpen(access);
  if (file.isCorrupt) return failure("file corrupt", `${file.name} is corrupt, and can only be closed`);
  if (!access.allowed.has(instruction))
    return objectionTo(instruction, settings.handler, settings.organisation, settings.mode);
  if (options?.noWait !== true || !access.isEdm || !access.isProtected) return undefined;
  return failure("No Wait not allowed", "EDM does not allow No Wait for a file that is opened protected");
}

/** Only EDM has a supplementary return status. */
export function asReportedBy<Result>(handler: Package, outcome: Outcome<Result>): Outcome<Result> {
  return outcome.ok || isEdm(handler) ? outcome : { ...outcome, supplementaryStatus: 0 };
}

/** What a failure does to the task's transaction (M23A 6.11.1 and 10.4). */
function aftermath(access: Access, cause: Failure): Failure {
  const { transaction, settings } = access;
  if (cause.condition === "record protected") transaction.commit();
  if (cause.condition === "deadlock") return transaction.abandon(cause);
  if (access.isEdm)
    return access.isOpen && access.logsImages && cause.returnStatus !== 0 ? transaction.abandon(cause) : cause;
  if (settings.handler === "SDM") return { ...cause, supplementaryStatus: 0 };
  // ADM has a return status only for OPEN (M23A 7.6).
  return {
    ...cause,
    statusWord: cause.statusWord & ~STATUS_BITS.ruleViolated,
    returnStatus: 0,
    supplementaryStatus: 0,
  };
}

/** Carries out a record instruction, with all that comes before and after each one. */
export function run<Result>(
  access: Access,
  instruction: Instruction,
  options: InstructionOptions | undefined,
  perform: () => Outcome<Result>,
): Outcome<Result> {
  if (options !== undefined) checkOptions(instruction, options);
  const { transaction } = access;
  transaction.protection.beginInstruction();
  let outcome: (Success & Result) | Failure;
  try {
    outcome = objection(access, instruction, options) ?? perform();
  } catch (error) {
    if (!(error instanceof IndexDamage)) throw error;
    access.file.markCorrupt(access.settings.mode !== "IN");
    outcome = failure("index block corrupt", error.message);
  }
  transaction.protection.endInstruction();
  if (!outcome.ok) outcome = aftermath(access, outcome);
  access.status = transaction.status = outcome;
  return outcome;
}

/** Repeats an instruction each time that the record for which it waits comes free. */
export function runInTurn<Result>(
  { protection }: Access["transaction"],
  instruction: () => Outcome<Result>,
): Promise<Outcome<Result>> {
  return untilDone(instruction, async () =>
    (await protection.turn) ? undefined : failure("wait cancelled", "the task went on to another instruction"),
  );
}
