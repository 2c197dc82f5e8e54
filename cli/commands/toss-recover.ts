import { UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import { Draft } from "../../formats/media/draft.ts";
import { recover, type Recovery } from "../../formats/toss/engine/recover.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleImageFlags } from "../idle-flags.ts";
import { writeCopies } from "../image-output.ts";
import { imageFlags, openMedia, readOptions } from "../images.ts";
import { sayOutcome } from "../messages.ts";
import { acceptLossFlag, forceFlag, printJson } from "../output.ts";

function summaryOf({ committed, rolledBack, unfinished, written, rewritten, discarded, files }: Recovery): string {
  const where = files.length === 0 ? "" : ` in ${files.join(", ")}`;
  return (
    `replayed ${plural(committed, "committed transaction")}${where}: ` +
    `${plural(written, "record")} written, ${rewritten} rewritten, ${discarded} discarded; ` +
    `${rolledBack} rolled back, ${unfinished} unfinished`
  );
}

export default command({
  operands: "BACKUP...",
  flags: {
    log: { type: "strings", describe: "The volume with FLOGFILE, or the log tape; repeat it for later tapes" },
    output: { type: "string", alias: "o", describe: "The recovered copy; a folder for several images" },
    force: forceFlag,
    acceptLoss: acceptLossFlag,
    dryRun: { type: "boolean", describe: "Only say what would be recovered" },
    json: { type: "boolean", describe: "Print the counts as JSON" },
    ...imageFlags,
  },
  examples: [
    [
      "toss recover samples/toss-backup.img --log samples/toss-function-log.tap -o recovered.img",
      "Bring a backup up to the last commit of a log",
    ],
  ],
  run(paths, flags, terminal): ExitCode {
    const { log, output, force, dryRun, json } = flags;
    if (log.length === 0) throw new UsageError("toss recover needs --log, with the image that holds the function log");
    if (output === undefined && !dryRun)
      throw new UsageError("toss recover needs -o for the recovered copy, or --dry-run");
    if (output === "-" && json && !dryRun) throw new UsageError("--json and -o - cannot share stdout");
    const options = readOptions(flags, terminal);
    const media = openMedia(paths, flags, terminal);
    const drafts = media.map((medium) => new Draft(medium));
    // The log may be a tape, to which the backup's container and geometry do not apply.
    const logs = openMedia(log, { ...flags, container: undefined, geometry: undefined, member: [] }, terminal);
    sayIdleImageFlags(flags, media, ["toss"], terminal);
    const recovery = recover(drafts, logs, options, { acceptLoss: flags.acceptLoss });
    if (output !== undefined && !dryRun) writeCopies(drafts, { output, force }, terminal, options);
    if (recovery.damage !== undefined) terminal.say(`error: ${recovery.damage}; what was committed later is missing`);
    sayOutcome({ ...recovery, summary: summaryOf(recovery) }, terminal);
    if (json) printJson(recovery, terminal);
    return recovery.damage === undefined ? 0 : 1;
  },
});
