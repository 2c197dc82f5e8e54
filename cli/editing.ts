// The one way by which commands change images: in place, in a copy, or only in memory.
import { InputError, UsageError } from "../codecs/errors.ts";
import type { ChangeReport } from "../formats/access/system.ts";
import { systemToChange } from "../formats/api/change/target.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import { editImageFiles } from "../formats/host.ts";
import { rules as containerRules } from "../formats/media/containers/rules.ts";
import { Draft } from "../formats/media/draft.ts";
import type { Finding, Rule } from "../formats/media/findings.ts";
import type { Medium } from "../formats/media/medium.ts";
import { wrapperRules } from "../formats/media/wrappers/wrapper.ts";
import type { ExitCode, FlagValues } from "./command.ts";
import { sayIdle, sayIdleImageFlags } from "./idle-flags.ts";
import { writeCopies } from "./image-output.ts";
import { mediumOptions, openMedia, readOptions, type ImageFlagValues } from "./images.ts";
import { sayOutcome } from "./messages.ts";
import { commandScratch } from "./open-files.ts";
import { forceFlag } from "./output.ts";
import { heedSignals, uninterrupted, whenInterrupted } from "./signals.ts";
import type { Terminal } from "./terminal.ts";
import { namingLoadFactor } from "./toss-flags.ts";

/** The flags of every command that writes in place. */
export const editFlags = {
  output: {
    type: "string",
    alias: "o",
    describe: "Write a changed copy here, and only read the image; a folder for several images",
  },
  force: forceFlag,
  dryRun: { type: "boolean", describe: "Make the change in memory, and only say what it did" },
} as const;

export type EditFlagValues = ImageFlagValues & FlagValues<typeof editFlags>;

/** Images that are ready to be changed. */
export interface Editing {
  readonly drafts: readonly Draft[];
  readonly options: ReadOptions;
}

/** Of a tape's new records, and of the new tape, no more than this is held in memory. */
const HELD = 16 << 20;

type Change = (editing: Editing) => ChangeReport | Promise<ChangeReport>;
type Work = (drafts: readonly Draft[]) => Promise<ChangeReport>;

async function inPlace(
  paths: readonly string[],
  flags: EditFlagValues,
  terminal: Terminal,
  work: Work,
): Promise<ChangeReport> {
  if (paths.includes("-"))
    throw new UsageError("an image that is changed in place must be a file, not stdin; -o writes a changed copy");
  const onWarning = (message: string): void => terminal.say(`warning: ${message}`);
  const edit = editImageFiles(paths, {
    ...mediumOptions(flags),
    onWarning,
    spoolAbove: HELD,
    operations: uninterrupted,
  });
  const forget = whenInterrupted(edit.close);
  try {
    const outcome = await work(edit.drafts);
    edit.flush();
    return outcome;
  } finally {
    edit.close();
    forget();
  }
}

/** A copy would bear no sign that a wrapper's checksum failed, or that a write was cut short. */
function draftOf(medium: Medium): Draft {
  const findingOf = ({ id }: Rule): Finding | undefined => medium.findings().find(({ rule }) => rule === id);
  const [torn, damage] = [findingOf(containerRules.unfinishedWrite), findingOf(wrapperRules.damaged)];
  if (torn !== undefined) throw new InputError(`cannot change ${medium.name}: ${torn.message}`);
  if (damage === undefined) return new Draft(medium);
  throw new InputError(`${medium.name}: ${damage.message}; \`platter repair --accept-loss\` unwraps it all the same`);
}

async function inCopies(
  paths: readonly string[],
  flags: EditFlagValues,
  terminal: Terminal,
  options: ReadOptions,
  work: Work,
): Promise<ChangeReport> {
  const { output, force, dryRun } = flags;
  const drafts = openMedia(paths, flags, terminal).map(draftOf);
  for (const draft of drafts) draft.scratch = commandScratch(HELD);
  const outcome = await work(drafts);
  if (output === undefined || dryRun) return { ...outcome, summary: `${outcome.summary}; nothing was written` };
  writeCopies(drafts, { output, force }, terminal, options);
  return { ...outcome, summary: `${outcome.summary}; written to ${output === "-" ? "stdout" : output}` };
}

/** Changes images whole or not at all, and says what was done. If `change` throws, nothing is written. */
export async function editImages(
  paths: readonly string[],
  flags: EditFlagValues,
  terminal: Terminal,
  change: Change,
): Promise<ExitCode> {
  terminal = namingLoadFactor(flags, terminal);
  const options = readOptions(flags, terminal, "import");
  const work: Work = async (drafts) => {
    const system = systemToChange(drafts, options);
    const media = drafts.map(({ medium }) => medium);
    sayIdleImageFlags(flags, media, [system.name], terminal, "import");
    const outcome = await change({ drafts, options });
    await heedSignals();
    return outcome;
  };
  if (flags.output === undefined) sayIdle(flags, ["force"], "no -o is given", terminal);
  const isInPlace = flags.output === undefined && !flags.dryRun;
  const outcome = isInPlace ? inPlace(paths, flags, terminal, work) : inCopies(paths, flags, terminal, options, work);
  sayOutcome(await outcome, terminal);
  return 0;
}
