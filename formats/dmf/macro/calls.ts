// The macros that call LIOCS-C, such as `GET FCB,ERROR`, and the branches to its overlay and retry routines.
import { InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import {
  addressOf,
  HIGHEST_LOCATION,
  isCommon,
  locationOf,
  type Address,
} from "../../../codecs/notations/system-ten.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { statementLines } from "../../access/cards.ts";
import { aString, optionsArgument } from "../../media/options.ts";
import { branch, BRANCH_ON, entryOf, INSTRUCTION, LINK_REGISTER, subroutines, type Entry } from "../linkage.ts";
import type { AssembledFcb } from "./assemble.ts";
import { LONGEST_CALL } from "./call.ts";
import { evaluate, type Symbols } from "./expressions.ts";

/** Its bytes are two instructions for a call macro, and one for a branch, at 10 ASCII characters each. */
export type AssembledCall = AssembledFcb;

interface Statement {
  readonly operation: string;
  readonly operands: readonly string[];
}

const OPERATIONS: readonly string[] = [...subroutines, "B", "LINK"];
/** Blanks next to a comma or a sign belong to the operands; any others end them. */
const OPERANDS = /^(?:\s*,\s*|\s+[-+]\s+|\S)*/;

/** The label may be a macro's name too, as EOF is in the manual's sample. */
function statementIn(line: string): Statement {
  const [first = "", second = "", third = ","] = line.trim().toUpperCase().split(/\s+/);
  const hasLabel = OPERATIONS.includes(first)
    ? OPERATIONS.includes(second) && !third.startsWith(",")
    : OPERATIONS.includes(second) || /^\w+$/.test(second);
  const rest = line.toUpperCase().replace(hasLabel ? /^\s*\S+\s+\S+\s*/ : /^\s*\S*\s*/, "");
  const [operands] = OPERANDS.exec(rest) ?? [""];
  return { operation: hasLabel ? second : first, operands: operands.replace(/\s/g, "").split(",") };
}

/** Whether a statement is one for `assembleCall`, and not the FCB macro, whose operands have keywords. */
export function isCallMacro(call: string): boolean {
  const line = statementLines(call, LONGEST_CALL).at(0);
  return line !== undefined && !/^[^,*]*=/.test(line) && statementIn(line).operation !== "FCB";
}

/** The scan of the manual has lost most of the underscores that start LIOCS-C's symbols. */
function isSymbol(operand: string | undefined, name: string): boolean {
  return operand?.replace(/^[_←]/, "") === name;
}

function branchTo({ operation, operands }: Statement): AssembledCall {
  const isLink = operation === "LINK";
  const entries: readonly Entry[] = isLink ? ["OVLAY"] : ["OVLAY", "RETRY"];
  const entry = entries.find((name) => isSymbol(operands.at(-1), name));
  const hasRegister = isSymbol(operands[0], "LXR3") || Number(operands[0]) === LINK_REGISTER;
  if (entry === undefined || operands.length !== (isLink ? 2 : 1) || (isLink && !hasRegister)) {
    throw new InputError("the branches into LIOCS-C are B _OVLAY, LINK _LXR3,_OVLAY and B _RETRY");
  }
  if (isLink) return { bytes: linkTo(entry), provisional: [], warnings: [] };
  const bytes = branch(entryOf(entry), BRANCH_ON.always, 0, BRANCH_ON.never);
  return { bytes, provisional: ["zeroes in the half of B that is not used"], warnings: [] };
}

function linkTo(entry: Entry): Uint8Array {
  return branch(LINK_REGISTER, BRANCH_ON.link, entryOf(entry), BRANCH_ON.always);
}

/** `*` is the location of the instruction that holds the operands, which is the macro's second. */
function operandValue(operand: string, symbols: Symbols, location: Address | undefined): number {
  const expression = operand.replace(/(^|[-+])\*/g, (_, sign: string) => {
    if (location === undefined) throw new InputError(`${operand} needs the call's location; give it with --location`);
    return `${sign}${addressOf(locationOf(location) + INSTRUCTION, isCommon(location))}`;
  });
  const value = evaluate(expression, symbols, operand);
  if (typeof value === "number") return value;
  throw new InputError(`${operand} is in common, where no FCB or error routine may be (Table A-1, status M)`);
}

/** Assembles one call of LIOCS-C, as its manual's sample program shows them. `location` is needed only for `*`. */
export function assembleCall(call: string, symbols: Symbols = {}, location?: Address): AssembledCall {
  const lines = statementLines(aString("the call of assembleCall", call), LONGEST_CALL);
  symbols = optionsArgument("assembleCall", symbols, {});
  if (location !== undefined && !isCommon(location))
    checkRange("the location of a call", location, 0, HIGHEST_LOCATION);
  if (lines.length !== 1) throw new InputError(`a call is one statement, and this has ${lines.length} lines`);
  const statement = statementIn(lines[0]);
  const { operation, operands } = statement;
  if (operation === "B" || operation === "LINK") return branchTo(statement);
  const subroutine = subroutines.find((name) => name === operation);
  if (subroutine === undefined)
    throw new InputError(`"${operation}" is not a macro of LIOCS-C${suggestion(operation, [...OPERATIONS, "FCB"])}`);
  if (operands.length !== 2 || operands.includes(""))
    throw new InputError(`${operation} takes an FCB and an error routine, as in ${operation} FCB,ERROR`);
  const [fcb, error] = operands.map((operand) => operandValue(operand, symbols, location));
  const bytes = Uint8Array.of(...linkTo(subroutine), ...branch(fcb, BRANCH_ON.never, error, BRANCH_ON.unused));
  return { bytes, provisional: [], warnings: [] };
}
