import { failure, type Condition, type Failure } from "./outcome.ts";
import { PACKAGES, type FileOrganisation, type OpenMode, type Package } from "./parameters.ts";

/** Where a record instruction is allowed (M23A 4.5 and 6.4 to 6.9). */
export interface Instruction {
  readonly name: string;
  /** The smallest package that has it. */
  readonly since: Package;
  readonly modes: readonly OpenMode[];
  readonly files: readonly FileOrganisation[];
  /** The status of a use elsewhere. */
  readonly refusal: Condition;
}

const READING = ["IN", "INOUT"] as const;
const UPDATING = ["INOUT"] as const;
const PLACING = ["INOUT", "DOUT"] as const;

const ANY = ["standard", "indexed", "L", "X"] as const;
const UNINDEXED = ["standard", "L", "X"] as const;
const INDEXED = ["indexed"] as const;

function row(
  name: string,
  since: Package,
  modes: readonly OpenMode[],
  files: readonly FileOrganisation[],
  refusal: Condition,
): Instruction {
  return { name, since, modes, files, refusal };
}

export const INSTRUCTIONS = {
  positionDirect: row("POSIT .DIR", "SDM", READING, ANY, "posit not allowed"),
  positionIndexed: row("POSIT .IXDIR", "SDM", READING, INDEXED, "posit not allowed"),
  readSequential: row("READ .SEQ", "SDM", READING, ANY, "read not allowed"),
  readDirect: row("READ .DIR", "ADM", READING, ANY, "read not allowed"),
  readIndexedSequential: row("READ .IXSEQ", "SDM", READING, INDEXED, "read not allowed"),
  readIndexed: row("READ .IXDIR", "SDM", READING, INDEXED, "read not allowed"),
  writeSequential: row("WRITE .SEQ", "ADM", [...PLACING, "SOUT", "EXT"], ["standard"], "sequential write not allowed"),
  writeDirect: row("WRITE .DIR", "ADM", PLACING, UNINDEXED, "direct write not allowed"),
  writeIndexedSequential: row("WRITE .IXSEQ", "EDM", ["SOUT"], INDEXED, "sequential write not allowed"),
  writeIndexed: row("WRITE .IXDIR", "SDM", PLACING, INDEXED, "write not allowed"),
  rewriteCurrent: row("REWRITE .CUR", "SDM", UPDATING, ANY, "rewrite not allowed"),
  rewriteDirect: row("REWRITE .DIR", "ADM", UPDATING, UNINDEXED, "rewrite not allowed"),
  rewriteIndexed: row("REWRITE .IXDIR", "SDM", UPDATING, INDEXED, "rewrite not allowed"),
  discardCurrent: row("DISCARD .CUR", "SDM", UPDATING, ANY, "delete not allowed"),
  discardDirect: row("DISCARD .DIR", "ADM", UPDATING, UNINDEXED, "delete not allowed"),
  discardIndexed: row("DISCARD .IXDIR", "SDM", UPDATING, INDEXED, "delete not allowed"),
} as const;

/** Why an instruction may not be used on a file that was opened so; undefined if it may. */
export function objectionTo(
  { name, since, modes, files, refusal }: Instruction,
  handler: Package,
  organisation: FileOrganisation,
  mode: OpenMode,
): Failure | undefined {
  if (PACKAGES.indexOf(handler) < PACKAGES.indexOf(since)) {
    return failure("illegal function code", `${handler} has no ${name}`);
  }
  if (!files.includes(organisation)) return failure(refusal, `${name} is not for ${organisation} files`);
  if (modes.includes(mode)) return undefined;
  const isInput = mode === "IN" && name.startsWith("WRITE");
  return failure(isInput ? "write not allowed" : refusal, `${name} is not allowed in open mode ${mode}`);
}
