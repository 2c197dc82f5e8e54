import { resolve } from "node:path";
import { PackedModules } from "../../cli/bin/packed-modules.ts";
import type { main } from "../../cli/main.ts";
import type { Terminal } from "../../cli/terminal.ts";
import { printable } from "../../codecs/json.ts";
import { userProject } from "../support/project.ts";

const SCRIPT = resolve("dist/bin/platter.js");

/** A word of which the shell would only take off the quotes. */
const WORD = /[\w.,:/=+@%-]+|'[^']*'|"[^"$`\\]*"/g;
const PLAIN_COMMAND = new RegExp(`^platter(?: +(?:${WORD.source}))*$`);

/**
 * A user's folder, and a way to type lines there. A line that is one `platter` command and no more runs the built
 * command in this process, which saves starting Node. All other lines, and those with a plugin, go to a shell.
 */
export function session() {
  const { at, shell } = userProject();
  const built = new PackedModules(SCRIPT).load("cli/main.ts") as { main: typeof main };

  async function inProcess(args: string[]) {
    const parts: Buffer[] = [];
    const terminal: Terminal = {
      isInteractive: false,
      isClosed: false,
      write: (data) => void parts.push(Buffer.from(data)),
      say: (message) => void parts.push(Buffer.from(`${printable(message)}\n`)),
      readInput: () => new Uint8Array(0),
      progress: () => ({ update: () => undefined, stop: () => undefined }),
    };
    const before = process.cwd();
    process.chdir(at());
    try {
      return { status: await built.main(args, terminal), output: Buffer.concat(parts).toString() };
    } finally {
      process.chdir(before);
    }
  }

  async function type(line: string) {
    const joined = line.replaceAll(" \\\n", " ").replace(/ +# [^'"\n]*$/, "");
    if (!PLAIN_COMMAND.test(joined) || joined.includes("--plugin")) return shell(line);
    return inProcess(
      joined
        .match(WORD)!
        .slice(1)
        .map((word) => word.replace(/^['"]|['"]$/g, "")),
    );
  }
  return { at, type };
}
