import { UsageError } from "../../codecs/errors.ts";
import { prettyJson } from "../../codecs/json.ts";
import { plural } from "../../codecs/wording.ts";
import { keyText } from "../../formats/access/keys.ts";
import type { TableCell } from "../../formats/access/table-cells.ts";
import { tossSettings } from "../../formats/api/detect.ts";
import { convert, type ConvertedFile, type FileFigures } from "../../formats/toss/changes/convert.ts";
import { SPARE_SETTING } from "../../formats/toss/changes/import.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleImageFlags } from "../idle-flags.ts";
import { writeCopies } from "../image-output.ts";
import { imageFlags, openMedia, readOptions } from "../images.ts";
import { sayOutcome } from "../messages.ts";
import { acceptLossFlag, forceFlag, jsonFlag, printReport } from "../output.ts";
import { tableText } from "../table.ts";
import { keyFlags, keysGiven, loadFactorFlags, loadFactorGiven } from "../toss-flags.ts";

function rowOf(when: string, type: string, { name, records, capacity, indexes, sectors }: FileFigures): TableCell[] {
  return [when, name, type, records, capacity, indexes.length, indexes.map(({ levels }) => levels).join(", "), sectors];
}

function reportText(files: readonly ConvertedFile[]): string {
  const rows = files.flatMap(({ before, after }) => [rowOf("before", "S", before), rowOf("after", "E", after)]);
  return tableText(["", "File", "Type", "Records", "Room", "Indexes", "Levels", "Sectors"], rows);
}

function reportJson(files: readonly ConvertedFile[]): string {
  const spelt = (figures: FileFigures): object => ({
    ...figures,
    indexes: figures.indexes.map(({ key, levels }) => ({ key: keyText(key), levels })),
  });
  const listed = files.map((file) => ({ ...file, before: spelt(file.before), after: spelt(file.after) }));
  return `${prettyJson({ files: listed })}\n`;
}

export default command({
  operands: "IMAGE...",
  flags: {
    file: { type: "string", describe: "The S-file to convert" },
    all: { type: "boolean", describe: "Convert every S-file that has indexes" },
    output: { type: "string", alias: "o", describe: "The converted copy; a folder for several images" },
    force: forceFlag,
    ...keyFlags,
    name: { type: "string", describe: "A new name for the E-file" },
    ...loadFactorFlags,
    spare: { type: "integer", describe: SPARE_SETTING.meaning },
    device: { type: "string", describe: "Move each volume to this larger device, such as PTS6876" },
    keepNumbers: { type: "boolean", describe: "Keep each record's relative key, with gaps for discarded ones" },
    acceptLoss: acceptLossFlag,
    dryRun: { type: "boolean", describe: "Convert and compare in memory, and only report" },
    json: jsonFlag,
    ...imageFlags,
  },
  examples: [
    ["convert samples/bank.img --file ACCOUNTS -o new.img", "Turn ACCOUNTS into an E-file with the same keys"],
    [
      "convert samples/bank.img --file ACCOUNTS --key 0:6 --key 26:4+6:20,dup,if:42=L -o loans.img",
      "Give it other keys",
    ],
    ["convert samples/bank.img --all --device PTS6876 -o large.img", "Convert every indexed file, onto a larger disk"],
  ],
  run(paths, flags, terminal): ExitCode {
    const { file, all, name, spare, device, output, force, dryRun } = flags;
    if (output === undefined && !dryRun) throw new UsageError("convert needs -o for the copy, or --dry-run");
    const options = readOptions(flags, terminal);
    const media = openMedia(paths, flags, terminal);
    const settings = tossSettings(media, options);
    sayIdleImageFlags(flags, media, ["toss"], terminal);
    const [keys, loadFactor] = [keysGiven(flags, terminal), loadFactorGiven(flags)];
    const { drafts, files, provisional, warnings } = convert(media, {
      file,
      all,
      keys,
      name,
      loadFactor,
      spare,
      device,
      keepNumbers: flags.keepNumbers,
      acceptLoss: flags.acceptLoss,
      settings,
    });
    const isWritten = output !== undefined && !dryRun;
    if (isWritten) writeCopies(drafts, { output, force }, terminal, options);
    printReport(flags.json ? reportJson(files) : reportText(files), isWritten && output === "-", terminal);
    for (const { before, pastLrn } of files) {
      if (pastLrn > 0)
        terminal.say(`note: ${before.name} had ${plural(pastLrn, "used record")} past its LRN, now included`);
    }
    const fate = isWritten ? `written to ${output}` : "nothing was written";
    const summary = `${plural(files.length, "file")} converted, read back and compared; ${fate}`;
    sayOutcome({ summary, provisional, warnings }, terminal);
    return 0;
  },
});
