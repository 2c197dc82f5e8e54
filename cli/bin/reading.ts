// The script for the reading commands alone.
import type { Command } from "../command.ts";
import extract from "../commands/extract.ts";
import identify from "../commands/identify.ts";
import ls from "../commands/ls.ts";
import validate from "../commands/validate.ts";
import { processTerminal } from "../process-terminal.ts";
import { guardedRun, runCommand } from "../run.ts";
import type { READING_COMMANDS } from "./reading-commands.ts";

type Name = (typeof READING_COMMANDS)[number];

const commands: Readonly<Record<Name, Command>> = { identify, ls, validate, extract };
const [name, ...args] = process.argv.slice(2);
const terminal = processTerminal();
void guardedRun(() => runCommand(name, commands[name as Name], args, terminal), terminal).then((code) =>
  process.exit(code),
);
