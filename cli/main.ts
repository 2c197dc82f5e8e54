import { UsageError } from "../codecs/errors.ts";
import { suggestion } from "../codecs/nearest.ts";
import type { ExitCode } from "./command.ts";
import { commands } from "./commands.ts";
import { valuesOfFlag } from "./early-flags.ts";
import { guardedRun, runCommand } from "./run.ts";
import type { Terminal } from "./terminal.ts";

async function withoutCommand(words: readonly string[], wantsHelp: boolean, terminal: Terminal): Promise<ExitCode> {
  if (words[0] === "--version" || words[0] === "-v") {
    terminal.write(`${(await import("./version.ts")).version}\n`);
    return 0;
  }
  const group = commands.some(({ name }) => name.startsWith(`${words[0]} `)) ? words[0] : undefined;
  const typed = words.slice(0, group === undefined ? 1 : 2).join(" ");
  if (typed !== (group ?? ""))
    throw new UsageError(
      `there is no command "${typed}"${suggestion(
        typed,
        commands.map(({ name }) => name),
      )}`,
    );
  const text = await (await import("./help.ts")).overview(group);
  if (wantsHelp) terminal.write(`${text}\n`);
  else text.split("\n").forEach((line) => terminal.say(line));
  return wantsHelp ? 0 : 2;
}

async function dispatch(args: readonly string[], terminal: Terminal): Promise<ExitCode> {
  const flagsEnd = args.includes("--") ? args.indexOf("--") : args.length;
  const words = args.filter(
    (word, at) => !(at < flagsEnd && (word === "--help" || word === "-h" || (at === 0 && word === "help"))),
  );
  const wantsHelp = words.length < args.length;
  const entry = commands.find(({ name }) => name.split(" ").every((word, at) => words[at]?.toLowerCase() === word));
  if (entry === undefined) return withoutCommand(words, wantsHelp, terminal);
  // A command's flags are worked out as its code loads, and some of them may be a plugin's.
  const plugins = valuesOfFlag("--plugin", args);
  if (plugins.length > 0) await (await import("./plugins/load.ts")).loadPlugins(plugins);
  const { default: command } = await entry.load();
  if (wantsHelp) {
    terminal.write(`${await (await import("./help.ts")).commandHelp(entry, command)}\n`);
    return 0;
  }
  const shared = plugins.length > 0 ? (await import("./plugins/newer-flags.ts")).cedingFlags(command) : command;
  return runCommand(entry.name, shared, words.slice(entry.name.split(" ").length), terminal);
}

/** Runs one command line, and gives its exit code. */
export function main(args: readonly string[], terminal: Terminal): Promise<ExitCode> {
  return guardedRun(() => dispatch(args, terminal), terminal);
}
