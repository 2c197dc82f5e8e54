import { UsageError } from "../../codecs/errors.ts";
import { importRecords, type RecordsImport } from "../../formats/api/import/import-records.ts";
import { DATA_FORMATS, type DataFormat } from "../../formats/records/formats.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { sayIdle, sayIdleLongest } from "../idle-flags.ts";
import { imageFlags } from "../images.ts";
import { formGiven, newFileFlags, withLoadFactor } from "../new-file-flags.ts";
import { readLayout, rowFlags } from "../row-flags.ts";
import { inputName, openInput } from "../text-input.ts";

const flags = {
  file: { type: "string", required: true, describe: "The file's name" },
  from: { type: "string", required: true, describe: "The records; - is stdin" },
  format: { type: "string", choices: DATA_FORMATS, describe: "By default, as the ending or the content suggests" },
  append: { type: "boolean", describe: "Add the records to a file that exists" },
  update: { type: "boolean", describe: "Rewrite the records that the rows name, by number or else by prime key" },
  replace: { type: "boolean", describe: "Put the records in the place of all that a file has; its form stays" },
  keepNumbers: { type: "boolean", describe: "Give each record the number that it bears in the input, and leave gaps" },
  ...rowFlags,
  encoding: { type: "string", describe: "Of the input, if not UTF-8, UTF-16 or Windows-1252" },
  ...editFlags,
  ...imageFlags,
  ...newFileFlags,
} as const;

const OF_CELLS = ["delimiter", "decimal", "dateOrder"];
const IDLE: Readonly<Record<DataFormat, readonly string[]>> = {
  raw: [...OF_CELLS, "encoding"],
  rdw: [...OF_CELLS, "encoding"],
  text: OF_CELLS,
  jsonl: ["delimiter"],
  csv: [],
};

export default command({
  operands: "IMAGE...",
  flags,
  examples: [
    ["import work.img --file NAMES --from names.txt --record-length 80 --key 0:6", "Lines of text, with one index"],
    [
      "import work.img --file LEDGER --from accounts.csv --layout samples/accounts.layout.json --key number",
      "A spreadsheet",
    ],
  ],
  run(paths, given, terminal): Promise<ExitCode> {
    if (given.from === "-" && given.layout === "-") throw new UsageError("--from and --layout cannot both be stdin");
    if (paths.includes("-") && [given.from, given.layout].includes("-"))
      throw new UsageError("the image comes by stdin, so --from and --layout must be files");
    // Before the lock is taken, since a pipe may be slow.
    const request: RecordsImport = {
      ...given,
      name: given.file,
      ...formGiven(given),
      layout: undefined,
      ...readLayout(given.layout, terminal, given),
      from: openInput(given.from, terminal),
      fromName: inputName(given.from),
    };
    return editImages(paths, withLoadFactor(given), terminal, async ({ drafts, options }) => {
      const report = await importRecords(drafts, request, options);
      sayIdle(given, IDLE[report.format], `the input is read as ${report.format}`, terminal);
      if (given.update && !given.append) sayIdle(given, ["keepNumbers"], "--update adds no records", terminal);
      if (given.key.length === 0 && !given.append && !given.update && !given.replace)
        sayIdle(given, ["loadFactor", "static", "dynamic", "indexDensity", "inds"], "there is no --key", terminal);
      if (!given.append && !given.update) sayIdleLongest(drafts, request, options, terminal);
      return report;
    });
  },
});
