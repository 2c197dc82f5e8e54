import { charsetNamed } from "../codecs/charsets.ts";
import type { LayoutOptions } from "../codecs/cursor.ts";
import { UsageError } from "../codecs/errors.ts";
import type { Layout } from "../codecs/layout.ts";
import { checkedOptions, optionFlag } from "../codecs/options.ts";
import { packingNamed, packings } from "../codecs/words36.ts";
import { catalogue } from "../formats/registry.ts";
import type { Flags } from "./command.ts";
import { valuesOfFlag } from "./early-flags.ts";
import { flagsOf, isGiven, optionsGiven, type Declarer } from "./option-flags.ts";
import { ownLayouts } from "./own-structures.ts";
import type { Terminal } from "./terminal.ts";

const declarerOf = ({ name, declaration }: Layout): Declarer => [name, declaration.options];

/** The flags of `decode --as` and `encode --as`: every option that a layout declares. */
export const structureFlags: Flags = {
  ...flagsOf(catalogue.map(declarerOf)),
  packing: {
    type: "string",
    owners: ["gcos8"],
    describe: `How 36-bit words are stored (the first is the default): ${packings.map(({ name }) => name).join(", ")}`,
  },
};

/** The flags for the options of a user's own structures. `taken` are those that the command reads for itself. */
export function ownOptionFlags(args: readonly string[], taken: Flags, terminal: Terminal): Flags {
  const layouts = ownLayouts(valuesOfFlag("--structures", args), terminal);
  for (const { name, declaration } of layouts) {
    const clash = Object.keys(declaration.options ?? {}).find(
      (option) => option in taken || option === "help" || option === "plugin",
    );
    if (clash !== undefined)
      throw new UsageError(
        `${name} cannot have the option "${clash}", since ${optionFlag(clash)} means something else`,
      );
  }
  return flagsOf(layouts.map(declarerOf));
}

/** The options that the flags give to one layout. A flag that it has no use for is refused, not ignored. */
export function layoutOptions(
  layout: Layout,
  flags: Readonly<Record<string, unknown>>,
  terminal: Terminal,
): LayoutOptions {
  const own = optionsGiven([declarerOf(layout)], flags, terminal);
  const hasWords = layout.declaration.words !== undefined;
  const others = flagsOf(ownLayouts(flags.structures as string[], terminal).map(declarerOf));
  const stray = Object.keys({ ...structureFlags, ...others }).find(
    (name) => isGiven(flags[name]) && !(name in own) && !(name === "packing" && hasWords),
  );
  if (stray !== undefined) throw new UsageError(`${optionFlag(stray)} does not apply to ${layout.name}`);
  return {
    ...checkedOptions(layout.declaration.options, own),
    ...(typeof flags.charset === "string" && { charset: charsetNamed(flags.charset).name }),
    ...(typeof flags.packing === "string" && { packing: packingNamed(flags.packing).name }),
  };
}
