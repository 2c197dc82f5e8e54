import { tossSettings } from "../../formats/api/detect.ts";
import { rebuildIndexes } from "../../formats/toss/changes/maintenance.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { imageFlags } from "../images.ts";
import { indexFlags, indexShapeGiven, keyFlags, keysGiven } from "../toss-flags.ts";

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", required: true, describe: "The S-file or E-file" },
    ...keyFlags,
    ...indexFlags,
    ...editFlags,
    ...imageFlags,
  },
  examples: [
    ["toss rebuild-indexes work.img --file ACCOUNTS", "Make its indexes anew from its records"],
    ["toss rebuild-indexes work.img --file ACCOUNTS --key 0:6 --key 26:4,dup", "Give it these indexes"],
  ],
  run(paths, flags, terminal): Promise<ExitCode> {
    const [keys, shape] = [keysGiven(flags, terminal), indexShapeGiven(flags)];
    return editImages(paths, flags, terminal, ({ drafts, options }) =>
      rebuildIndexes(drafts, flags.file, { keys, ...shape, settings: tossSettings(drafts, options) }),
    );
  },
});
