import { UsageError } from "../codecs/errors.ts";
import type { ChangeReport } from "../formats/access/system.ts";
import { systemToChange } from "../formats/api/changes.ts";
import type { ReadOptions } from "../formats/api/detect.ts";
import { editImageFiles } from "../formats/host.ts";
import type { Draft } from "../formats/media/draft.ts";
import type { ExitCode } from "./command.ts";
import { sayIdleImageFlags } from "./idle-flags.ts";
import { mediumOptions, readOptions, type ImageFlagValues } from "./images.ts";
import { sayOutcome } from "./messages.ts";
import { heedSignals, uninterrupted, whenInterrupted } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

/** Locked images, ready to be changed. */
export interface Editing {
  readonly drafts: readonly Draft[];
  readonly options: ReadOptions;
}

/** Changes images in place, whole or not at all, and says what was done. If `change` throws, nothing is written. */
export async function editImages(
  paths: readonly string[],
  flags: ImageFlagValues,
  terminal: Terminal,
  change: (editing: Editing) => ChangeReport | Promise<ChangeReport>,
): Promise<ExitCode> {
  if (paths.includes("-")) throw new UsageError("an image that is changed in place must be a file, not stdin");
  const options = readOptions(flags, terminal, "import");
  const onWarning = (message: string): void => terminal.say(`warning: ${message}`);
  const edit = editImageFiles(paths, { ...mediumOptions(flags), onWarning, operations: uninterrupted });
  const forget = whenInterrupted(edit.close);
  try {
    const { drafts } = edit;
    const system = systemToChange(drafts, options);
    const media = drafts.map(({ medium }) => medium);
    sayIdleImageFlags(flags, media, [system.name], terminal, "import");
    const outcome = await change({ drafts, options });
    await heedSignals();
    edit.flush();
    sayOutcome(outcome, terminal);
    return 0;
  } finally {
    edit.close();
    forget();
  }
}
