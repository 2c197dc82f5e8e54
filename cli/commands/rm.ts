import { removeFile } from "../../formats/api/changes.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { imageFlags } from "../images.ts";

export default command({
  operands: "IMAGE...",
  flags: { file: { type: "string", required: true, describe: "The file to delete" }, ...editFlags, ...imageFlags },
  examples: [["rm work.img --file ACCOUNTS", "Delete ACCOUNTS and its indexes, and free their room"]],
  run(paths, given, terminal): Promise<ExitCode> {
    return editImages(paths, given, terminal, ({ drafts, options }) => removeFile(drafts, given.file, options));
  },
});
