import { charsetNamed } from "../../codecs/charsets.ts";
import { UsageError } from "../../codecs/errors.ts";
import { checkedOptions } from "../../codecs/options.ts";
import { unlabelledCharset } from "../access/no-system.ts";
import type { Probe, Settings, SettingsUse, System } from "../access/system.ts";
import { describedFormat } from "../labelled/record-file/blocks.ts";
import { isBare } from "../media/containers/flat.ts";
import { mediumOf, type Image } from "../media/draft.ts";
import type { Medium } from "../media/medium.ts";
import { aNumber, anything, aString, optionsArgument, unlessIndex, type Check, type Shape } from "../media/options.ts";
import { GLANCE } from "../records/inference/record-length.ts";
import { systemNamed, systems } from "../registry.ts";

/** How to read images. Other keys are a system's own settings, such as `interlace` or `packing`. */
export interface ReadOptions extends Settings {
  /** Overrides detection. */
  readonly system?: string;
  readonly charset?: string;
  /** For a plain file of records, and for blocks that no label describes: the bytes in a fixed record. */
  readonly recordLength?: number;
  /** The same: `F`, `V`, `VB`, `VBS`, `D` and so on. */
  readonly recordFormat?: string;
}

const READ_OPTIONS: Shape<ReadOptions> = {
  system: aString,
  charset: aString,
  recordLength: aNumber,
  recordFormat: aString,
};

let settingChecks: Readonly<Record<string, Check>> | undefined;

/** Each system checks the values of its own settings. To list them loads code that few calls need. */
function everySetting(): Readonly<Record<string, Check>> {
  return (settingChecks ??= Object.fromEntries(
    systems.flatMap(({ settings }) =>
      Object.values(settings ?? {}).flatMap((declared = {}) => Object.keys(declared).map((name) => [name, anything])),
    ),
  ));
}

/** The options of a public call, checked. `own` has those that only it takes. */
export function readOptions<Options>(
  call: string,
  options: Options,
  own: Readonly<Record<string, Check>> = {},
): Options {
  const isCommon = ([name, value]: [string, unknown]): boolean =>
    value === undefined || name in own || name in READ_OPTIONS;
  const hasNoSettings = options?.constructor === Object && Object.entries(options).every(isCommon);
  const settings = hasNoSettings ? {} : everySetting();
  return optionsArgument(call, unlessIndex(options), { ...own, ...settings, ...READ_OPTIONS });
}

/** A warning for each option that is in a call's request, where it does nothing. `own` are the request's. */
export function misplacedOptions(
  request: object,
  own: object,
  options: ReadOptions,
  system: System | undefined,
  use: SettingsUse = "open",
): string[] {
  const known = { ...READ_OPTIONS, ...system?.settings?.open, ...system?.settings?.[use] };
  const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : (value ?? false) !== false);
  return Object.entries(request)
    .filter(([name, value]) => name in known && !(name in own) && isSet(value) && options[name] === undefined)
    .map(([name]) => `"${name}" is not used, since it belongs in the last argument`);
}

export interface Verdict extends Probe {
  readonly system: System;
}

/** The options as one system takes them, for reading or for one of its changes. */
export function settingsFor(system: System, options: ReadOptions, use: SettingsUse = "open"): Settings {
  const charset = options.charset === undefined ? undefined : charsetNamed(options.charset).name;
  return checkedOptions(
    { ...system.settings?.open, ...system.settings?.[use] },
    { ...options, system: undefined, charset },
  );
}

/** The options for reading. A record length that is meant for a repair would make an image pass for a plain file. */
export function withoutRepairSettings(options: ReadOptions): ReadOptions {
  const isForRepair = (name: string): boolean =>
    systems.some(({ settings }) => settings?.repair?.[name] !== undefined) &&
    systems.every(({ settings }) => settings?.open?.[name] === undefined);
  return Object.fromEntries(Object.entries(options).filter(([name]) => !isForRepair(name)));
}

/** What each system makes of a medium, the surest first. */
export function verdictsOn(medium: Medium, options: ReadOptions): Verdict[] {
  return systems
    .map((system) => ({ system, ...system.probe(medium, settingsFor(system, options)) }))
    .sort((left, right) => right.confidence - left.confidence);
}

/** The highest confidence of a probe that found none of its system's own marks. */
const BY_SHAPE = 0.5;

/** Whether some system finds its own marks on a medium, and not just its shape. */
export function hasOwnMarks(medium: Medium, options: ReadOptions): boolean {
  return systems.some((system) => system.probe(medium, settingsFor(system, options)).confidence > BY_SHAPE);
}

/** The two lengths around the first block of a cut tape read as two records. */
const FEWEST_RECORDS = 3;

/** The record format of a plain file whose records have their lengths before them; undefined for any other medium. */
export function evidentRecordFormat(medium: Medium, options: ReadOptions): string | undefined {
  const { payload } = medium;
  return isBare(medium)
    ? describedFormat(payload.read(0, GLANCE), payload.size, unlabelledCharset(medium, options), FEWEST_RECORDS)
    : undefined;
}

function systemOfOne(medium: Medium, options: ReadOptions): System | undefined {
  let best: Verdict | undefined;
  for (const system of systems) {
    const probe = system.probe(medium, settingsFor(system, options));
    if (probe.confidence > (best?.confidence ?? 0)) best = { system, ...probe };
    if (probe.confidence >= 1) break;
  }
  return best?.system;
}

/** The one system of a set of media, or undefined if none is known. */
export function systemOf(media: readonly Medium[], options: ReadOptions): System | undefined {
  if (media.length === 0) throw new UsageError("no image was given");
  if (options.system !== undefined) return systemNamed(options.system);
  const found = media.map((medium) => systemOfOne(medium, options));
  const other = found.findIndex((system) => system !== found[0]);
  if (other < 0) return found[0];
  const holds = (index: number): string => `${media[index].name} holds ${found[index]?.name ?? "no known system"}`;
  throw new UsageError(`these images are not one volume set: ${holds(0)}, and ${holds(other)}`);
}

/** The settings for a command that serves TOSS alone. Images of no known system are left for TOSS to refuse. */
export function tossSettings(images: readonly Image[], options: ReadOptions): Settings {
  const media = images.map(mediumOf);
  const [toss, found] = [systemNamed("toss"), systemOf(media, options)];
  if (found === undefined || found === toss) return settingsFor(toss, options);
  throw new UsageError(`${media[0].name} holds ${found.title}, and this command is for TOSS volumes`);
}
