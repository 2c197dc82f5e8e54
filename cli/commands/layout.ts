import { prettyJson } from "../../codecs/json.ts";
import { proposeLayout } from "../../formats/api/layout.ts";
import { command, type ExitCode } from "../command.ts";
import { copybookFlags, copybookOptions } from "../copybook-flags.ts";
import { sayIdle, sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, recordFormatFlags, recordOptions } from "../images.ts";
import { sayReading, sayRemarks } from "../messages.ts";
import { outputFlags, writeOutput } from "../output.ts";

export default command({
  operands: "FILE...",
  flags: {
    file: { type: "string", describe: "The file whose records to look at; a plain file or a copybook needs none" },
    tapeFile: { type: "integer", minimum: 1, describe: "The blocks of this tape file, counted from 1" },
    where: { type: "strings", describe: "Only records with AT:LENGTH=TEXT, as of one kind; also !=, <, <=, >, >=" },
    deleted: { type: "boolean", describe: "Only the discarded records" },
    salvage: { type: "boolean", describe: "Find the file without trusting the label or directory" },
    ...outputFlags,
    ...recordFormatFlags,
    ...copybookFlags,
    ...imageFlags,
  },
  examples: [
    ["layout samples/bank.img --file ACCOUNTS -o accounts.json", "Infer a layout from a file's records"],
    ["layout samples/staff.vb", "The same for a plain file, whose record format is found too"],
  ],
  run(paths, given, terminal): ExitCode {
    const { file, tapeFile, where, deleted, salvage } = given;
    const options = recordOptions(given, terminal);
    // The user's word that this is no image counts for more than traces of a container.
    const isPlain = file === undefined && tapeFile === undefined;
    const media = openMedia(paths, given, terminal, isPlain ? { isVolume: () => true } : {});
    const copybook = copybookOptions(given, terminal);
    const proposal = proposeLayout(media, { file, tapeFile, where, deleted, salvage, copybook }, options);
    writeOutput([`${prettyJson(proposal.layout)}\n`], given, terminal);
    sayIdleImageFlags(given, media, [proposal.system], terminal);
    if (proposal.layout.inferred) sayIdle(given, Object.keys(copybookFlags), "the layout is inferred", terminal);
    else sayIdle(given, ["where", "deleted", "charset"], "the input is a copybook", terminal);
    sayRemarks(proposal, terminal);
    return sayReading(proposal, terminal);
  },
});
