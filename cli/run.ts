import { InputError, PlatterError } from "../codecs/errors.ts";
import { PluginError } from "../formats/access/plugin-error.ts";
import { explained } from "../formats/media/host/faults.ts";
import { parseArguments } from "./arguments.ts";
import type { Command, ExitCode } from "./command.ts";
import { closeOpenFiles } from "./open-files.ts";
import { releaseSignals } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

function messageOf(error: unknown): string {
  if (!(error instanceof PlatterError))
    return `internal error: ${String(error)}. Please report it; PLATTER_DEBUG=1 shows where it arose`;
  if (!(error instanceof PluginError && error.cause instanceof Error)) return error.message;
  return process.env.PLATTER_DEBUG === undefined
    ? `${error.message}; PLATTER_DEBUG=1 shows where it arose`
    : `${error.message}\n${error.cause.stack}`;
}

function report(thrown: unknown, terminal: Terminal): ExitCode {
  const error = explained(thrown, "the host refused a request");
  if (!(error instanceof PlatterError) && process.env.PLATTER_DEBUG !== undefined) throw error;
  `platter: ${messageOf(error)}`.split("\n").forEach((line) => terminal.say(line));
  return error instanceof InputError ? 1 : 2;
}

/** Does the work of one command line. Nothing is thrown: every failure becomes a message and an exit code. */
export async function guardedRun(work: () => ExitCode | Promise<ExitCode>, terminal: Terminal): Promise<ExitCode> {
  try {
    return await work();
  } catch (error) {
    return report(error, terminal);
  } finally {
    closeOpenFiles();
    await releaseSignals();
  }
}

export function runCommand(
  name: string,
  command: Command,
  args: readonly string[],
  terminal: Terminal,
): ExitCode | Promise<ExitCode> {
  const known = { ...command.moreFlags?.(args, terminal), ...command.flags };
  const { operands, flags } = parseArguments(name, { ...command, flags: known }, args);
  return command.run(operands, flags, terminal);
}
