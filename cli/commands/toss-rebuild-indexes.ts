import { rebuildIndexes } from "../../formats/toss/changes/maintenance.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { imageFlags } from "../images.ts";
import { acceptLossFlag } from "../output.ts";
import {
  keyFlags,
  keysGiven,
  loadFactorFlags,
  loadFactorGiven,
  masterRecordsFlag,
  tossSettings,
} from "../toss-flags.ts";

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", required: true, describe: "The S-file or E-file" },
    ...keyFlags,
    ...loadFactorFlags,
    masterRecords: masterRecordsFlag,
    acceptLoss: acceptLossFlag,
    ...editFlags,
    ...imageFlags,
  },
  examples: [
    ["toss rebuild-indexes work.img --file ACCOUNTS", "Make its indexes anew from its records"],
    ["toss rebuild-indexes work.img --file ACCOUNTS --key 0:6 --key 26:4,dup", "Give it these indexes"],
  ],
  run(paths, flags, terminal): Promise<ExitCode> {
    const [keys, loadFactor] = [keysGiven(flags, terminal), loadFactorGiven(flags)];
    return editImages(paths, flags, terminal, ({ drafts, options }) =>
      rebuildIndexes(drafts, flags.file, {
        keys,
        loadFactor,
        masterRecords: flags.masterRecords,
        acceptLoss: flags.acceptLoss,
        settings: tossSettings(drafts, options),
      }),
    );
  },
});
