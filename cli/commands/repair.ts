import { UsageError } from "../../codecs/errors.ts";
import { prettyJson } from "../../codecs/json.ts";
import { plural } from "../../codecs/wording.ts";
import { LOSS_REFUSAL } from "../../formats/access/losses.ts";
import type { Change } from "../../formats/access/repairs.ts";
import { withoutRepairSettings } from "../../formats/api/detect.ts";
import { repair, type RepairReport } from "../../formats/api/repair.ts";
import { Draft } from "../../formats/media/draft.ts";
import { hasErrors } from "../../formats/media/findings.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { writeCopies } from "../image-output.ts";
import { imageFlags, openMedia, readOptions, settingFlags } from "../images.ts";
import { findingLine } from "../messages.ts";
import { acceptLossFlag, forceFlag, jsonFlag, linesText, printReport } from "../output.ts";

/** The text shows this much of each change; `--json` has it all. */
const [MOST_STRETCHES, MOST_DIGITS] = [8, 48];

function changeLines({ rule, description, bytes, unlisted = 0 }: Change): string[] {
  const abridged = (hex: string): string =>
    hex.length > MOST_DIGITS ? `${hex.slice(0, MOST_DIGITS)}... (${hex.length / 2} bytes)` : hex;
  const shown = bytes
    .slice(0, MOST_STRETCHES)
    .map(
      ({ image, offset, before, after }) => `  ${image}, offset ${offset}: ${abridged(before)} -> ${abridged(after)}`,
    );
  const rest =
    bytes.length > MOST_STRETCHES
      ? [
          `  and ${plural(bytes.length + unlisted - MOST_STRETCHES, "more place")}; --json lists ${unlisted > 0 ? "more" : "them all"}`,
        ]
      : [];
  return [`changed: ${description} [${rule}]`, ...shown, ...rest];
}

function reportLines({ changes, left, findings, losses, isStopped }: RepairReport): string[] {
  if (isStopped) return [...losses.map(findingLine), LOSS_REFUSAL];
  const errors = findings.filter(({ severity }) => severity === "error").length;
  return [
    ...changes.flatMap(changeLines),
    ...left.map(({ rule, reason }) => `left: ${reason} [${rule}]`),
    ...losses.filter((loss) => !findings.includes(loss)).map((loss) => `accepted ${findingLine(loss)}`),
    ...findings.map((finding) => `remaining ${findingLine(finding)}`),
    `${plural(changes.length, "change")}; the result has ${errors === 0 ? "no errors" : plural(errors, "error")}`,
  ];
}

const ownFlags = {
  output: { type: "string", alias: "o", describe: "The mended copy; a folder for several images" },
  force: forceFlag,
  acceptLoss: acceptLossFlag,
  dryRun: { type: "boolean", describe: "Only list the changes" },
  json: jsonFlag,
  ...imageFlags,
} as const;

const allFlags: typeof ownFlags = { ...ownFlags, ...settingFlags("repair") };

export default command({
  operands: "IMAGE...",
  flags: allFlags,
  examples: [["repair samples/bank.img -o mended.img", "Rebuild whatever can be derived, in a copy"]],
  run(paths, flags, terminal): ExitCode {
    const { output, force, dryRun, acceptLoss } = flags;
    if (output === undefined && !dryRun) throw new UsageError("repair needs -o for the mended copy, or --dry-run");
    const options = readOptions(flags, terminal, "repair");
    const media = openMedia(paths, flags, terminal);
    sayIdleFlagsFor(flags, media, options, terminal, "repair");
    const drafts = media.map((medium) => new Draft(medium));
    const report = repair(drafts, { ...options, acceptLoss });
    if (output !== undefined && !dryRun && !report.isStopped)
      writeCopies(drafts, { output, force }, terminal, withoutRepairSettings(options));
    const text = flags.json ? `${prettyJson(report)}\n` : linesText(reportLines(report));
    printReport(text, output === "-" && !dryRun, terminal);
    return hasErrors(report.findings) || (report.losses.length > 0 && !acceptLoss) ? 1 : 0;
  },
});
