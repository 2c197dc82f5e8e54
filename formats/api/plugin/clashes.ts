// A plugin only adds: it can take no name that something else has.
import { optionFlag, type OptionDeclaration } from "../../../codecs/options.ts";
import type { System } from "../../access/system.ts";
import { containers } from "../../media/containers/index.ts";
import type { Container } from "../../media/medium.ts";
import { catalogue, systems } from "../../registry.ts";
import { allRules } from "../validate.ts";

type Option = readonly [name: string, declaration: OptionDeclaration];

/** Options that mean the same for every system. */
const COMMON_SETTINGS: readonly string[] = ["system", "charset", "device", "recordLength", "recordFormat"];

function taken(what: string, known: readonly string[], added: readonly string[]): string | undefined {
  const name = added.find((own, at) => known.includes(own) || added.indexOf(own) < at);
  return name === undefined ? undefined : `there is already ${what} "${name}"`;
}

/** Several systems may list one layout or rule. */
function newAmong<Item>(known: readonly Item[], listed: readonly Item[]): Item[] {
  return [...new Set(listed)].filter((item) => !known.includes(item));
}

const namesOf = (items: readonly { readonly name: string }[]): string[] => items.map(({ name }) => name);
const familyOf = (name: string): string => name.replace(/\..*/s, ".");
const kindOf = (declaration: OptionDeclaration): unknown => ("flag" in declaration ? declaration.flag : undefined);

/** What every system may ask of a user in a repair. No other flag of `repair` has these names. */
const REPAIR_SETTINGS: readonly string[] = ["file", "blocking", "recordLength"];

function settingsOf({ settings }: System): Option[] {
  const ofRepair = Object.entries(settings?.repair ?? {}).filter(
    ([name, own]) => !REPAIR_SETTINGS.includes(name) || kindOf(own) !== undefined,
  );
  return [
    ...[settings?.open, settings?.create, settings?.import].flatMap((own) => Object.entries(own ?? {})),
    ...ofRepair,
  ];
}

function optionsOf(system: System): Option[] {
  const ofLayouts = system.layouts.flatMap(({ declaration }) => Object.entries(declaration.options ?? {}));
  return [...settingsOf(system), ...ofLayouts];
}

/** Two options of one name share a flag, so they must agree on what follows it. */
function optionClash(added: readonly System[], reserved: readonly string[]): string | undefined {
  const all = [...systems, ...added].flatMap(optionsOf);
  const isAtOdds = ([name, own]: Option): boolean =>
    reserved.includes(name) || all.some(([other, known]) => other === name && kindOf(known) !== kindOf(own));
  const [name] =
    added.flatMap(settingsOf).find(([own]) => COMMON_SETTINGS.includes(own)) ??
    added.flatMap(optionsOf).find(isAtOdds) ??
    [];
  return name === undefined ? undefined : `the option "${name}" needs another name, since ${optionFlag(name)} is taken`;
}

export function systemClash(added: readonly System[], reservedOptions: readonly string[]): string | undefined {
  const rules = allRules();
  const layouts = namesOf(
    newAmong(
      catalogue,
      added.flatMap((system) => system.layouts),
    ),
  );
  const newRules = newAmong(
    rules,
    added.flatMap((system) => system.rules),
  );
  return (
    taken("a system named", namesOf(systems), namesOf(added)) ??
    taken("a structure named", namesOf(catalogue), layouts) ??
    // A later release may add to any of its own families.
    taken("a family of structures whose names start", namesOf(catalogue).map(familyOf), [
      ...new Set(layouts.map(familyOf)),
    ]) ??
    taken(
      "a rule named",
      rules.map(({ id }) => id),
      newRules.map(({ id }) => id),
    ) ??
    optionClash(added, reservedOptions)
  );
}

export function containerClash(added: readonly Container[]): string | undefined {
  // `--container` takes an ending as well as a name.
  const spellingsOf = ({ name, endings }: Container): string[] => [
    ...new Set([name, ...endings.map((ending) => ending.slice(1))]),
  ];
  return taken("a container with the name or ending", containers.flatMap(spellingsOf), added.flatMap(spellingsOf));
}
