import type { Flag } from "./command.ts";

export const pluginFlag = {
  type: "strings",
  describe: "A module that adds systems or containers: a path, or a package's name. It runs with your rights",
} as const satisfies Flag;

/** The modules that a command line names, found before it is parsed. A missing value is left for the parser to refuse. */
export function pluginsIn(args: readonly string[]): string[] {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  return flags.flatMap((word, at) => {
    if (word.startsWith("--plugin=")) return word.slice("--plugin=".length);
    return flags[at - 1] === "--plugin" && !/^--[a-z]/.test(word) ? word : [];
  });
}
