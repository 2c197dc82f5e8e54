import { UsageError } from "../../codecs/errors.ts";
import { mergeReads } from "../../formats/api/merge/merge-reads.ts";
import { mergeLines } from "../../formats/api/merge/report-text.ts";
import { command, type ExitCode } from "../command.ts";
import { sayOtherContainer } from "../endings.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { openMedia, readOptions } from "../images.ts";
import { sayReading, sayRemarks } from "../messages.ts";
import { containerFlags, containersGiven, refuseMistakenContainer } from "../output-container.ts";
import { linesText, printJson, printReport, writeBinary } from "../output.ts";

export default command({
  operands: "READ...",
  flags: {
    ...containerFlags,
    json: { type: "boolean", describe: "Print the report as JSON" },
    dryRun: { type: "boolean", describe: "Report, and write nothing" },
    sameVolume: { type: "boolean", describe: "Go on, though the reads seem to be of different volumes" },
  },
  examples: [["merge samples/bank.imd samples/bank.img -o best.imd", "The best of two reads of one diskette"]],
  run(paths, given, terminal): ExitCode {
    const { output, json, dryRun, sameVolume } = given;
    if (output === undefined && !dryRun) throw new UsageError("give -o OUT, or --dry-run for the report alone");
    const isPiped = output === "-" && !dryRun;
    if (isPiped && json) throw new UsageError("the image and the JSON cannot share stdout; give -o FILE");
    const chosen = output === undefined ? undefined : containersGiven({ ...given, output });
    const flags = { ...given, container: chosen === undefined ? given.container : chosen.container };
    const options = readOptions(flags, terminal);
    const media = openMedia(paths, flags, terminal);
    for (const medium of media) refuseMistakenContainer(medium, flags);
    const { report, chunks } = mergeReads(media, { ...options, to: chosen?.target.name ?? given.to, sameVolume });
    if (!dryRun) writeBinary(chunks(), flags, terminal);
    if (!dryRun && chosen !== undefined) sayOtherContainer(output ?? "", chosen.target, terminal);
    if (json) printJson(report, terminal);
    else printReport(linesText(mergeLines(report)), isPiped, terminal);
    sayIdleFlagsFor(flags, media, options, terminal);
    sayRemarks(report, terminal);
    sayReading(report, terminal);
    if (dryRun) terminal.say("this was a dry run, so nothing is written");
    return report.isSound ? 0 : 1;
  },
});
