import type { LayoutOptions } from "../codecs/cursor.ts";
import type { OptionDeclaration, OptionDeclarations } from "../codecs/options.ts";
import type { Flag, Flags } from "./command.ts";
import type { Terminal } from "./terminal.ts";
import { readText } from "./text-input.ts";

/** Options as someone declares them: a system, or a layout. */
export type Declarer = readonly [name: string, declarations: OptionDeclarations | undefined];

function textFlagOf(declaration: OptionDeclaration): string | undefined {
  return "flag" in declaration ? declaration.flag : undefined;
}

function meaningOf(declaration: OptionDeclaration): string {
  return "choices" in declaration ? `${declaration.meaning} (${declaration.choices.join(", ")})` : declaration.meaning;
}

/** Each meaning once, after the names of those who give it. */
function describeAll(meanings: readonly (readonly [owner: string, meaning: string])[]): string {
  const ownersOf = (meaning: string): string[] => meanings.flatMap(([owner, own]) => (own === meaning ? owner : []));
  const distinct = new Set(meanings.map(([, meaning]) => meaning));
  return Array.from(distinct, (meaning) => `${ownersOf(meaning).join(", ")}: ${meaning}`).join(". ");
}

/** One flag for each declared option. Its value is checked later, by whoever turns out to need it. */
export function flagsOf(declarers: readonly Declarer[]): Flags {
  const flags: Record<string, Flag> = {};
  const meanings = new Map<string, [owner: string, meaning: string][]>();
  for (const [owner, declarations = {}] of declarers) {
    for (const [name, declaration] of Object.entries(declarations)) {
      const given: [string, string][] = [...(meanings.get(name) ?? []), [owner, meaningOf(declaration)]];
      meanings.set(name, given);
      const kind = textFlagOf(declaration);
      const type = kind === "switch" ? "boolean" : kind === "many" ? "strings" : "string";
      flags[name] = { type, describe: describeAll(given), owners: given.map(([own]) => own) };
    }
  }
  return flags;
}

/** What a flag is when it is not given. */
export function unsetValue({ type }: Pick<Flag, "type">): false | [] | undefined {
  return type === "boolean" ? false : type === "strings" ? [] : undefined;
}

/** Under this key, flags hold the values of options whose names the command has a use for too. */
export const CEDED = Symbol("ceded");

/** The value of a declared option's flag. */
export function optionValue(flags: object, name: string): unknown {
  const { [CEDED]: ceded = {} } = flags as { [CEDED]?: object };
  return ((name in ceded ? ceded : flags) as Record<string, unknown>)[name];
}

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
}

/** The declared options that were given as flags. */
export function optionsGiven(
  declarers: readonly Declarer[],
  flags: Readonly<Record<string, unknown>>,
  terminal: Terminal,
): LayoutOptions {
  const options: Record<string, string> = {};
  for (const [name, declaration] of declarers.flatMap(([, declarations = {}]) => Object.entries(declarations))) {
    const value = optionValue(flags, name);
    if (!isGiven(value)) continue;
    options[name] ??=
      textFlagOf(declaration) === "file" ? readText(String(value), terminal) : value === true ? "yes" : String(value);
  }
  return options;
}
