import { resolve } from "node:path";
import { PackedModules } from "../../cli/bin/packed-modules.ts";
import type { main } from "../../cli/main.ts";
import { runFrom } from "../support/built-command.ts";
import { userProject } from "../support/project.ts";

const built = new PackedModules(resolve("dist/bin/platter.js")).load("cli/main.ts") as { main: typeof main };

/** A word of which the shell would only take off the quotes. */
const WORD = /[\w.,:/=+@%-]+|'[^']*'|"[^"$`\\]*"/g;
const PLAIN_COMMAND = new RegExp(`^platter(?: +(?:${WORD.source}))*$`);

/**
 * A user's folder, and a way to type lines there. A line that is one `platter` command and no more runs the built
 * command in this process, which saves starting Node. All other lines, and those with a plugin, go to a shell.
 */
export function readerShell() {
  const { at, shell } = userProject();

  async function type(line: string) {
    const joined = line.replaceAll(" \\\n", " ").replace(/ +# [^'"\n]*$/, "");
    if (!PLAIN_COMMAND.test(joined) || joined.includes("--plugin")) return shell(line);
    const [, ...args] = joined.match(WORD)!.map((word) => word.replace(/^['"]|['"]$/g, ""));
    const { code, output } = await runFrom(at(), built.main, args);
    return { status: code, output };
  }
  return { at, type };
}
