import { deflateRawSync } from "node:zlib";
import { UsageError } from "../../codecs/errors.ts";
import { plural } from "../../codecs/wording.ts";
import { hasErrors } from "../../formats/media/findings.ts";
import type { FileLayout } from "../../viewer/report/record-layouts.ts";
import { reportPage, type ReportPage } from "../../viewer/report/report-page.ts";
import { command, type ExitCode } from "../command.ts";
import { copybookFlags, type CopybookFlagValues } from "../copybook-flags.ts";
import { reopened, sayIdleFormat, sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, openMedia, recordFormatFlags, recordOptions } from "../images.ts";
import { sayProvisional, sayRemarks } from "../messages.ts";
import { forceFlag, isStdout, writeOutput } from "../output.ts";
import { LAYOUT_MEANING, readLayout } from "../row-flags.ts";
import type { Terminal } from "../terminal.ts";

function summaryOf({ files, findings, lost }: ReportPage): string {
  const counted = (severity: string): string =>
    plural(findings.filter((finding) => finding.severity === severity).length, severity);
  const losses = lost === 0 ? "" : `; at least ${plural(lost, "record")} lost`;
  return `${plural(files.length, "file")}, ${counted("error")}, ${counted("warning")}${losses}`;
}

type LayoutFlags = CopybookFlagValues & Record<"layout" | "file", readonly string[]>;

/** The names pair with the layouts in order, or all take the only one. */
function layoutsGiven(flags: LayoutFlags, terminal: Terminal): FileLayout[] {
  const { layout: paths, file: names } = flags;
  if (paths.length === 0) readLayout(undefined, terminal, flags);
  if (names.length > 0 && paths.length !== 1 && paths.length !== names.length)
    throw new UsageError("--file says which file a layout describes; give one --layout, or one for each --file");
  return paths.map((path, position) => ({
    ...readLayout(path, terminal, flags),
    files: paths.length === 1 ? names : names.slice(position, position + 1),
  }));
}

export default command({
  operands: "IMAGE...",
  flags: {
    output: { type: "string", alias: "o", required: true, describe: "The page to write" },
    force: forceFlag,
    layout: { type: "strings", describe: LAYOUT_MEANING },
    ...copybookFlags,
    file: { type: "strings", describe: "The file that a layout describes; by default those whose records fit it" },
    ...recordFormatFlags,
    ...imageFlags,
  },
  examples: [
    ["report samples/bank.img -o bank.html", "A page that works offline: map, structures, bytes, records and findings"],
    ["report samples/bank.img --layout samples/accounts.layout.json -o fields.html", "With the records by field"],
  ],
  run(paths, flags, terminal): ExitCode {
    const options = recordOptions(flags, terminal);
    const media = openMedia([...new Set(paths)], flags, terminal);
    const layouts = layoutsGiven(flags, terminal);
    const progress = terminal.progress("report", 1);
    const page = reportPage(media, { layouts, deflate: deflateRawSync, onProgress: progress.update }, options);
    progress.stop();
    sayIdleImageFlags(flags, media, [page.system], terminal);
    sayIdleFormat(reopened(media, options), options, terminal);
    writeOutput(page.chunks(), flags, terminal);
    sayRemarks(page, terminal);
    sayProvisional(page.provisional, terminal);
    terminal.say(`${isStdout(flags) ? page.title : `wrote ${flags.output}`}: ${summaryOf(page)}`);
    return hasErrors(page.findings) ? 1 : 0;
  },
});
