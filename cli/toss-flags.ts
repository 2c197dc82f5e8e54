import { charsetNamed } from "../codecs/charsets.ts";
import { UsageError } from "../codecs/errors.ts";
import { KEY_SYNTAX, parseKey } from "../formats/access/key-syntax.ts";
import type { Key } from "../formats/access/keys.ts";
import type { Settings } from "../formats/access/system.ts";
import { settingsFor, systemOf, type ReadOptions } from "../formats/api/detect.ts";
import { mediumOf, type Image } from "../formats/media/draft.ts";
import { systemNamed } from "../formats/registry.ts";
import { LOAD_FACTOR_MEANING, percentageOf } from "../formats/toss/changes/load-factor.ts";
import type { FlagValues } from "./command.ts";

export const keyFlag = {
  type: "strings",
  describe: `In place of the file's own keys, one for each index, the prime key first: ${KEY_SYNTAX}`,
} as const;

export const masterRecordsFlag = {
  type: "integer",
  minimum: 0,
  describe: "For an S-file: the size of each master index, or 0 to leave it empty",
} as const;

export const loadFactorFlags = {
  loadFactor: { type: "string", describe: LOAD_FACTOR_MEANING },
  static: { type: "boolean", describe: "For a file that will change little: --load-factor static" },
  dynamic: { type: "boolean", describe: "For a file that will get many new records: --load-factor dynamic" },
} as const;

export function loadFactorGiven(flags: FlagValues<typeof loadFactorFlags>): number | undefined {
  const words = (["static", "dynamic"] as const).filter((word) => flags[word]);
  const given = flags.loadFactor === undefined ? words : [flags.loadFactor, ...words];
  if (given.length > 1) throw new UsageError("give only one of --load-factor, --static and --dynamic");
  return percentageOf(given.at(0));
}

/** The settings for a command that serves TOSS alone. Images of no known system are left for TOSS to refuse. */
export function tossSettings(images: readonly Image[], options: ReadOptions): Settings {
  const media = images.map(mediumOf);
  const [toss, found] = [systemNamed("toss"), systemOf(media, options)];
  if (found === undefined || found === toss) return settingsFor(toss, options);
  throw new UsageError(`${media[0].name} holds ${found.title}, and this command is for TOSS volumes`);
}

/** The keys of `--key`, or undefined if there are none. */
export function keysGiven({
  key,
  charset,
}: {
  key: readonly string[];
  charset: string | undefined;
}): Key[] | undefined {
  const context = { charset: charset === undefined ? undefined : charsetNamed(charset) };
  return key.length === 0 ? undefined : key.map((text) => parseKey(text, context));
}
