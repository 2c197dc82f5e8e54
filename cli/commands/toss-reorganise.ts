import { tossSettings } from "../../formats/api/detect.ts";
import { reorganise } from "../../formats/toss/changes/maintenance.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { imageFlags } from "../images.ts";
import { indexFlags, indexShapeGiven } from "../toss-flags.ts";

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", required: true, describe: "The indexed S-file or E-file" },
    ...indexFlags,
    ...editFlags,
    ...imageFlags,
  },
  examples: [
    ["toss reorganise work.img --file ACCOUNTS --load-factor 70", "Leave 30% of each index block free, as RIX does"],
    ["toss reorganise work.img --file POSTINGS --static", "Pack an E-file's indexes, as REF does"],
  ],
  run(paths, flags, terminal): Promise<ExitCode> {
    const shape = indexShapeGiven(flags);
    return editImages(paths, flags, terminal, ({ drafts, options }) =>
      reorganise(drafts, flags.file, { ...shape, settings: tossSettings(drafts, options) }),
    );
  },
});
