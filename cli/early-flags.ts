// Flags that must be known before the command line can be parsed, since they add others.
import type { Flag } from "./command.ts";

export const pluginFlag = {
  type: "strings",
  describe: "A module that adds systems or containers: a path, or a package's name. It runs with your rights",
} as const satisfies Flag;

/** The values of one long flag. A missing value is left for the parser to refuse. */
export function valuesOfFlag(flag: string, args: readonly string[]): string[] {
  const words = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  return words.flatMap((word, at) => {
    if (word.startsWith(`${flag}=`)) return word.slice(flag.length + 1);
    return words[at - 1] === flag && !/^--[a-z]/.test(word) ? word : [];
  });
}
