import type { LayoutOptions } from "./cursor.ts";
import { UsageError } from "./errors.ts";
import { findByName } from "./nearest.ts";

/** How a flag gives an option its text: as a named file's contents, as "yes", or as its repeats joined by commas. */
export type TextFlag = "file" | "switch" | "many";

/** Something that a caller may say: one of some names, a whole number in a range, or any text. */
export type OptionDeclaration =
  | { readonly meaning: string; readonly flag?: TextFlag }
  | { readonly meaning: string; readonly choices: readonly string[] }
  | { readonly meaning: string; readonly minimum: number; readonly maximum: number };

export type OptionDeclarations = Readonly<Record<string, OptionDeclaration>>;

/** The command-line spelling of an option: `keyLength` is `--key-length`. */
export function optionFlag(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function checkedOption(name: string, declaration: OptionDeclaration, given: string | number): string | number {
  if ("choices" in declaration)
    return findByName(`${optionFlag(name)} choice`, String(given), declaration.choices, String);
  if (!("minimum" in declaration)) return String(given);
  const { minimum, maximum } = declaration;
  const value = Number(given);
  if (Number.isInteger(value) && value >= minimum && value <= maximum) return value;
  throw new UsageError(`${optionFlag(name)} takes a whole number from ${minimum} to ${maximum}, not ${given}`);
}

/** The options with every declared one checked and in its declared spelling. */
export function checkedOptions(declarations: OptionDeclarations | undefined, options: LayoutOptions): LayoutOptions {
  if (declarations === undefined) return options;
  const checked = { ...options };
  for (const name in declarations) {
    const given = options[name];
    if (given !== undefined) checked[name] = checkedOption(name, declarations[name], given);
  }
  return checked;
}
