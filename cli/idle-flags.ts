// A flag that does nothing is said, since its user expects something of it.
import { optionFlag } from "../codecs/options.ts";
import { withArticle } from "../codecs/wording.ts";
import { statesFormat } from "../formats/access/stated-format.ts";
import type { SettingsUse } from "../formats/access/system.ts";
import type { FileRequest } from "../formats/api/change/plan.ts";
import { ChangeTarget } from "../formats/api/change/target.ts";
import { systemOf, withoutRepairSettings, type ReadOptions } from "../formats/api/detect.ts";
import { openAnyhow, type Volumes } from "../formats/api/volumes.ts";
import type { Draft } from "../formats/media/draft.ts";
import { capacityOf, parseGeometry } from "../formats/media/geometry.ts";
import type { Medium } from "../formats/media/medium.ts";
import { systems } from "../formats/registry.ts";
import { isGiven, optionValue } from "./option-flags.ts";
import type { Terminal } from "./terminal.ts";

/** Warns of those of the named flags that were given. */
export function sayIdle(flags: object, names: readonly string[], reason: string, terminal: Terminal): void {
  for (const name of names.filter((name) => isGiven((flags as Record<string, unknown>)[name])))
    terminal.say(`warning: ${optionFlag(name)} is not used, since ${reason}`);
}

/** Warns of the settings that none of the systems at work has. Where none is known, a setting may have been tried. */
export function sayOtherSystemsFlags(
  flags: object,
  atWork: readonly (string | null)[],
  terminal: Terminal,
  use: SettingsUse = "open",
): void {
  const known = [...new Set(atWork)].filter((name) => name !== null);
  const settingsOf = ({ settings }: (typeof systems)[number]): string[] =>
    Object.keys({ ...settings?.open, ...settings?.[use] });
  for (const setting of known.length === 0 ? [] : new Set(systems.flatMap(settingsOf))) {
    const owners = systems.filter((system) => settingsOf(system).includes(setting)).map(({ name }) => name);
    if (!owners.some((owner) => known.includes(owner)))
      sayIdle(
        { [setting]: optionValue(flags, setting) },
        [setting],
        `it is for ${owners.join(" and ")}, not ${known.join(" or ")}`,
        terminal,
      );
  }
}

/** Warns of the settings that the systems at work have, but do not need for this. */
export function sayUnneededSettings(
  flags: { readonly salvage?: boolean },
  atWork: readonly (string | null)[],
  isTape: boolean,
  terminal: Terminal,
): void {
  for (const system of systems.filter(({ name }) => atWork.includes(name))) {
    if (flags.salvage === true && system.salvage === undefined)
      terminal.say(`note: --salvage has no other way to read ${system.name}, so it is read as usual`);
    const idle = system.idleSettings?.({ isSalvaging: flags.salvage === true, isTape }) ?? {};
    for (const [name, reason] of Object.entries(idle)) sayIdle(flags, [name], reason, terminal);
  }
}

/** Warns of the flags that had nothing to act on in opening some media. */
export function sayIdleImageFlags(
  flags: object,
  media: readonly Medium[],
  atWork: readonly (string | null)[],
  terminal: Terminal,
  use: SettingsUse = "open",
): void {
  sayOtherSystemsFlags(flags, atWork, terminal, use);
  // A tape may be made into a disk.
  sayUnneededSettings(flags, atWork, use !== "create" && media.every(({ kind }) => kind === "tape"), terminal);
  if (media.length > 0 && media.every(({ container }) => container.name !== "flat"))
    sayIdle(flags, ["geometry"], `${withArticle(media[0].container.title)} has its own framing`, terminal);
  else sayShortGeometry(flags, media, terminal);
}

/** An image may be cut short, but one that is longer than its geometry shows the geometry to be wrong. */
function sayShortGeometry({ geometry }: { geometry?: string }, media: readonly Medium[], terminal: Terminal): void {
  const size = geometry === undefined ? Infinity : capacityOf(parseGeometry(geometry));
  for (const { name, container, payload } of media)
    if (container.name === "flat" && payload.size > size)
      terminal.say(`warning: --geometry ${geometry} holds ${size} bytes, but ${name} has ${payload.size}`);
}

/** Warns of a record length beside a format whose records state their own. */
export function sayIdleLength(
  { recordFormat, recordLength }: Pick<ReadOptions, "recordFormat" | "recordLength">,
  terminal: Terminal,
): void {
  if (recordFormat?.startsWith("F") === false)
    sayIdle({ recordLength }, ["recordLength"], `records of format ${recordFormat} have their own lengths`, terminal);
}

/** Warns of a longest record for a file that has just been made with a set record length. */
export function sayIdleLongest(
  drafts: readonly Draft[],
  { name, recordLength }: FileRequest,
  options: ReadOptions,
  terminal: Terminal,
): void {
  if (options.longestRecord === undefined) return;
  const target = new ChangeTarget(drafts, options);
  if (!target.givenForImport.includes("longestRecord")) return;
  if (recordLength !== undefined || target.open().file(name).organisation.startsWith("F"))
    sayIdle(options, ["longestRecord"], `${name} has a set record length`, terminal);
}

export type OpenedFiles = Pick<Volumes, "system" | "files">;

/** For a command that has not kept its volumes. Each image is opened again only if it is reached. */
export function* reopened(media: readonly Medium[], options: ReadOptions): Generator<OpenedFiles> {
  for (const medium of media) yield openAnyhow(medium, options);
}

/** Warns of a stated record format that no file takes. */
export function sayIdleFormat(opened: Iterable<OpenedFiles>, options: ReadOptions, terminal: Terminal): void {
  if (!statesFormat(options)) return;
  for (const { system, files } of opened)
    if (system === null || files.some(({ formatSource }) => formatSource === "user"))
      return sayIdleLength(options, terminal);
  sayIdle(options, ["recordLength", "recordFormat"], "the volume says how its files hold their records", terminal);
}

/** `sayIdleImageFlags` for a command that has not kept the systems that it found. They are looked for only if it matters. */
export function sayIdleFlagsFor(
  flags: object,
  media: readonly Medium[],
  options: ReadOptions,
  terminal: Terminal,
  use: SettingsUse = "open",
): void {
  const isAnyGiven = systems.some(({ settings }) =>
    Object.keys({ ...settings?.open, ...settings?.[use] }).some((name) => name in options),
  );
  const reading = use === "repair" ? withoutRepairSettings(options) : options;
  const atWork = isAnyGiven ? media.map((medium) => systemOf([medium], reading)?.name ?? null) : [];
  sayIdleImageFlags(flags, media, atWork, terminal, use);
}
