import { renameFile } from "../../formats/api/changes.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { imageFlags } from "../images.ts";

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", required: true, describe: "The file to rename" },
    name: { type: "string", required: true, describe: "Its new name" },
    ...editFlags,
    ...imageFlags,
  },
  examples: [["mv samples/bank.img --file ACCOUNTS --name LEDGER -o renamed.img", "Rename a file, in a copy"]],
  run(paths, given, terminal): Promise<ExitCode> {
    return editImages(paths, given, terminal, ({ drafts, options }) =>
      renameFile(drafts, given.file, given.name, options),
    );
  },
});
