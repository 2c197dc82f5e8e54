// A plugin that is older than one of the commands' flags may have an option of the same name. The plugin keeps it.
import type { OptionDeclarations } from "../../codecs/options.ts";
import { catalogue, systems } from "../../formats/registry.ts";
import type { Command } from "../command.ts";
import { CEDED, unsetValue } from "../option-flags.ts";

/** The commands' flags that came after plugins did, and so are not refused to them. A test keeps the list whole. */
export const NEWER_FLAGS: readonly string[] = `
  append bag ignoreCase limit manifest noKeys replace sameVolume sector toCharset translate update`
  .trim()
  .split(/\s+/);

function declaredOptions(): OptionDeclarations[] {
  return [
    ...systems.flatMap(({ settings = {} }) => Object.values(settings)),
    ...catalogue.map(({ declaration }) => declaration.options),
  ].filter((options) => options !== undefined);
}

/** The command, with each flag that a plugin's option shares going to only one of the two. */
export function cedingFlags(command: Command): Command {
  const shared = declaredOptions()
    .flatMap((options) => Object.entries(options))
    .filter(([name]) => NEWER_FLAGS.includes(name) && name in command.flags);
  const isPlugins = (name: string): boolean =>
    shared.some(([own, { meaning }]) => own === name && command.flags[name].describe.includes(meaning));
  return {
    ...command,
    run(operands, flags, terminal) {
      const [own, ceded] = [{ ...flags }, {} as Record<string, unknown>];
      for (const [name] of shared) {
        ceded[name] = isPlugins(name) ? flags[name] : undefined;
        if (isPlugins(name)) own[name] = unsetValue(command.flags[name]);
      }
      return command.run(operands, { ...own, [CEDED]: ceded }, terminal);
    },
  };
}
