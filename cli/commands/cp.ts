import { UsageError } from "../../codecs/errors.ts";
import { copyFile } from "../../formats/api/change/copy.ts";
import { TRANSLATIONS } from "../../formats/api/change/copy-records.ts";
import { command, type ExitCode } from "../command.ts";
import { copybookFlags } from "../copybook-flags.ts";
import { editFlags, editImages } from "../editing.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { asDetected, imageFlags, openMedia, readOptions } from "../images.ts";
import { formGiven, newFileFlags, withLoadFactor } from "../new-file-flags.ts";
import { LAYOUT_MEANING, readLayout } from "../row-flags.ts";

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", required: true, describe: "The file to copy" },
    to: { type: "strings", required: true, describe: "The image that gets the copy; repeat it for a volume set" },
    name: { type: "string", describe: "The copy's name; the original's by default" },
    translate: {
      type: "string",
      choices: TRANSLATIONS,
      describe:
        "Between character sets: every byte, or none. By default a layout's text fields, or a file that is all text",
    },
    toCharset: { type: "string", describe: "Of the text on the image that gets the copy" },
    layout: { type: "string", describe: LAYOUT_MEANING },
    ...copybookFlags,
    noKeys: { type: "boolean", describe: "Leave the original's indexes out" },
    salvage: { type: "boolean", describe: "Find the file without trusting the label or the directory" },
    acceptLoss: { type: "boolean", describe: "Copy the file, though some of its records are lost or doubtful" },
    ...editFlags,
    ...imageFlags,
    ...newFileFlags,
  },
  examples: [
    ["cp samples/bank.img --file ACCOUNTS --to work.img --name OLD", "Copy a file with its indexes, numbers and date"],
  ],
  run(paths, flags, terminal): Promise<ExitCode> {
    const { file, to, name, translate, noKeys, salvage, acceptLoss } = flags;
    if ([...paths, ...to, flags.layout].filter((path) => path === "-").length > 1)
      throw new UsageError("only one input can be stdin");
    const request = { file, name, translate, noKeys, salvage, acceptLoss, ...formGiven(flags) };
    const layout = readLayout(flags.layout, terminal, flags);
    const source = readOptions(flags, terminal);
    // The flags of detection describe the source, and so the target only if it is the same.
    const own = to.every((path) => paths.includes(path)) ? flags : asDetected({ ...flags, salvage: false });
    const targetFlags = withLoadFactor({ ...own, charset: flags.toCharset ?? own.charset });
    return editImages(to, targetFlags, terminal, ({ drafts, options }) => {
      const media = openMedia(paths, flags, terminal);
      if (own !== flags) sayIdleFlagsFor(flags, media, source, terminal);
      return copyFile(media, drafts, { ...request, ...layout, source }, options);
    });
  },
});
