import { untilDone } from "../../access/waiting.ts";
import { anything, isEmpty, optionsArgument, type Shape } from "../../media/options.ts";
import { IndexDamage } from "../indexes/record-index.ts";
import type { Access } from "./access.ts";
import { INSTRUCTIONS, objectionTo, type Instruction } from "./instructions.ts";
import { failure, type Failure, type Outcome, type Success } from "./outcome.ts";
import { aftermath } from "./reporting.ts";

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

/** Why a file takes no instruction, or none but CLOSE (M23A 9.3.4 and 10.3). */
export function hindrance(access: Access): Failure | undefined {
  const { file } = access;
  if (!access.isOpen) return notOpen(access);
  if (file.outage !== undefined) return file.outage;
  return file.isCorrupt ? failure("file corrupt", `${file.name} is corrupt, and can only be closed`) : undefined;
}

/** Whether an instruction is to meet its drive's fault at its record, which the control word then names (M23A 6.6). */
function goesOnToRecord({ file, settings }: Access, { name }: Instruction, cause: Failure): boolean {
  return cause === file.outage && !file.isStranded && settings.organisation !== "indexed" && !name.startsWith("WRITE");
}

/** Why an instruction cannot even start. */
function objection(access: Access, instruction: Instruction, options?: InstructionOptions): Failure | undefined {
  const { settings } = access;
  const hindered = hindrance(access);
  if (hindered !== undefined && !goesOnToRecord(access, instruction, hindered)) return hindered;
  if (!access.allowed.has(instruction))
    return objectionTo(instruction, settings.handler, settings.organisation, settings.mode);
  if (options?.noWait !== true || !access.isEdm || !access.isProtected) return undefined;
  return failure("No Wait not allowed", "EDM does not allow No Wait for a file that is opened protected");
}

/** READ .SEQ passes a bad spot in a standard file (M23A 6.6), so there it is no reason to roll back. */
function reported({ transaction, settings }: Access, instruction: Instruction, cause: Failure): Failure {
  const isPassed =
    cause.condition === "data error" &&
    instruction === INSTRUCTIONS.readSequential &&
    settings.organisation === "standard";
  return isPassed ? cause : aftermath(transaction, settings.handler, cause);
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
  if (!outcome.ok) outcome = reported(access, instruction, outcome);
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
