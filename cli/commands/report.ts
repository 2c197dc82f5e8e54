import { plural } from "../../codecs/wording.ts";
import { totalLost } from "../../formats/access/losses.ts";
import { hasErrors } from "../../formats/media/findings.ts";
import { reportText } from "../../viewer/html.ts";
import { composeReport, openForReport, PASSES } from "../../viewer/report/compose.ts";
import type { Report } from "../../viewer/report/model.ts";
import { layoutsByFile } from "../../viewer/report/record-layouts.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, readOptions, recordFormatFlags, statedOptions } from "../images.ts";
import { sayProvisional } from "../messages.ts";
import { forceFlag, isStdout, writeOutput } from "../output.ts";

function summaryOf({ files, findings }: Report): string {
  const counted = (severity: string): string =>
    plural(findings.filter((finding) => finding.severity === severity).length, severity);
  const lost = totalLost(findings);
  const losses = lost === 0 ? "" : `; at least ${plural(lost, "record")} lost`;
  return `${plural(files.length, "file")}, ${counted("error")}, ${counted("warning")}${losses}`;
}

export default command({
  operands: "IMAGE...",
  flags: {
    output: { type: "string", alias: "o", required: true, describe: "The page to write" },
    force: forceFlag,
    layout: { type: "strings", describe: "A JSON file that names the fields of a record" },
    file: { type: "strings", describe: "The file that a layout describes; by default those whose records fit it" },
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [
    ["report samples/bank.img -o bank.html", "A page that works offline: map, structures, bytes, records and findings"],
    ["report samples/bank.img --layout samples/accounts.layout.json -o fields.html", "With the records by field"],
  ],
  run(paths, flags, terminal): ExitCode {
    const options = { ...readOptions(flags, terminal), ...statedOptions(flags) };
    const volumes = openForReport(openMedia([...new Set(paths)], flags, terminal), options);
    sayIdleImageFlags(flags, volumes.media, [volumes.system], terminal);
    const layouts = layoutsByFile(flags.layout, flags.file, volumes, terminal);
    const size = volumes.media.reduce((sum, { payload }) => sum + payload.size, 0);
    const progress = terminal.progress("report", size * PASSES);
    const composed = composeReport(volumes, options, { layouts, onProgress: (done) => progress.update(done) });
    progress.stop();
    writeOutput(reportText(composed, "report"), flags, terminal);

    const { report } = composed;
    for (const omission of report.leftOut) terminal.say(`warning: ${omission}`);
    sayProvisional(report.provisional, terminal);
    terminal.say(`${isStdout(flags) ? report.title : `wrote ${flags.output}`}: ${summaryOf(report)}`);
    return hasErrors(report.findings) ? 1 : 0;
  },
});
