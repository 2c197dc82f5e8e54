import { charsetNamed } from "../codecs/charsets.ts";
import { UsageError } from "../codecs/errors.ts";
import { KEY_SYNTAX, parseKey } from "../formats/access/key-syntax.ts";
import type { Key } from "../formats/access/keys.ts";
import { templateIn } from "../formats/records/layout/template.ts";
import type { ReorganiseOptions } from "../formats/toss/changes/maintenance.ts";
import { LOAD_FACTOR_MEANING, percentageOf } from "../formats/toss/changes/load-factor.ts";
import type { FlagValues } from "./command.ts";
import { copybookFlags, type CopybookFlagValues } from "./copybook-flags.ts";
import { sayIdle } from "./idle-flags.ts";
import { acceptLossFlag } from "./output.ts";
import { LAYOUT_MEANING, readLayout } from "./row-flags.ts";
import type { Terminal } from "./terminal.ts";

/** `--key`, and the layout whose fields it may name. */
export const keyFlags = {
  key: {
    type: "strings",
    describe: `In place of the file's own keys, one for each index, the prime key first: ${KEY_SYNTAX}, or field names for the places`,
  },
  layout: { type: "string", describe: `${LAYOUT_MEANING}, for --key` },
  ...copybookFlags,
} as const;

type KeyFlagValues = CopybookFlagValues & {
  readonly key: readonly string[];
  readonly charset: string | undefined;
  readonly layout?: string;
};

export const loadFactorFlags = {
  loadFactor: { type: "string", describe: LOAD_FACTOR_MEANING, owners: ["toss"] },
  static: { type: "boolean", describe: "For a file that will change little: --load-factor static", owners: ["toss"] },
  dynamic: {
    type: "boolean",
    describe: "For a file that will get many new records: --load-factor dynamic",
    owners: ["toss"],
  },
} as const;

/** How the commands that write indexes anew are to shape them. */
export const indexFlags = {
  ...loadFactorFlags,
  masterRecords: { type: "integer", describe: "For an S-file: the size of each master index, or 0 to leave it empty" },
  acceptLoss: acceptLossFlag,
} as const;

const LOAD_WORDS = ["static", "dynamic"] as const;

/** `--load-factor`, or the flag that stands for one of its words. */
export function loadFactorText(flags: FlagValues<typeof loadFactorFlags>): string | undefined {
  const words = LOAD_WORDS.filter((word) => flags[word]);
  const given = flags.loadFactor === undefined ? words : [flags.loadFactor, ...words];
  if (given.length > 1) throw new UsageError("give only one of --load-factor, --static and --dynamic");
  return given.at(0);
}

export function loadFactorGiven(flags: FlagValues<typeof loadFactorFlags>): number | undefined {
  return percentageOf(loadFactorText(flags));
}

export function indexShapeGiven(flags: FlagValues<typeof indexFlags>): ReorganiseOptions {
  return { loadFactor: loadFactorGiven(flags), masterRecords: flags.masterRecords, acceptLoss: flags.acceptLoss };
}

/** The keys of `--key`, or undefined if there are none. Field names need `keyFlags`, and a terminal to read them from. */
export function keysGiven(flags: KeyFlagValues, terminal?: Terminal): Key[] | undefined {
  const charset = charsetNamed(flags.charset ?? "iso646");
  const template = terminal && templateIn(readLayout(flags.layout, terminal, flags));
  const fields = template?.fit({ system: undefined, charset, recordLength: undefined }).keyFields;
  if (flags.key.length > 0) return flags.key.map((text) => parseKey(text, { charset, fields }));
  if (terminal !== undefined) sayIdle(flags, ["layout"], "no --key names its fields", terminal);
  return undefined;
}

/** The library knows only the setting, so its warnings get the name of the flag that stood for it. */
export function namingLoadFactor(flags: object, terminal: Terminal): Terminal {
  const word = LOAD_WORDS.find((name) => (flags as Record<string, unknown>)[name] === true);
  const say = (message: string): void => terminal.say(message.replace(/^warning: --load-factor/, `warning: --${word}`));
  return word === undefined ? terminal : Object.assign(Object.create(terminal) as Terminal, { say });
}
