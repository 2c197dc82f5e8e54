import { UsageError } from "../../codecs/errors.ts";
import { KEY_SYNTAX } from "../../formats/access/key-syntax.ts";
import { importRecords, type RecordsImport } from "../../formats/api/import/import-records.ts";
import { DATA_FORMATS, type DataFormat } from "../../formats/records/formats.ts";
import { command, type ExitCode } from "../command.ts";
import { editFlags, editImages } from "../editing.ts";
import { sayIdle } from "../idle-flags.ts";
import { imageFlags, settingFlags } from "../images.ts";
import { readLayout, rowFlags } from "../row-flags.ts";
import { inputName, openInput } from "../text-input.ts";

const ownFlags = {
  file: { type: "string", required: true, describe: "The new file's name" },
  from: { type: "string", required: true, describe: "The records; - is stdin" },
  format: { type: "string", choices: DATA_FORMATS, describe: "By default, as the ending or the content suggests" },
  recordLength: { type: "integer", minimum: 1, describe: "In bytes; by default the layout's, or the longest record's" },
  blocking: { type: "integer", minimum: 1, describe: "Records in a block; the best by default" },
  organisation: { type: "string", describe: "In the system's own terms; for TOSS, s (the default), e, l or x" },
  key: {
    type: "strings",
    describe: `One for each index, the prime key first: ${KEY_SYNTAX}, or field names for the places`,
  },
  keepNumbers: { type: "boolean", describe: "Give each record the number that it bears in the input, and leave gaps" },
  ...rowFlags,
  encoding: { type: "string", describe: "Of the input, if not UTF-8, UTF-16 or Windows-1252" },
  ...editFlags,
  ...imageFlags,
} as const;

const flags: typeof ownFlags = { ...ownFlags, ...settingFlags("import") };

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
    // Before the lock is taken, since a pipe may be slow.
    const request: RecordsImport = {
      ...given,
      name: given.file,
      keys: given.key,
      layout: undefined,
      ...readLayout(given.layout, terminal, given),
      from: openInput(given.from, terminal),
      fromName: inputName(given.from),
    };
    return editImages(paths, given, terminal, async ({ drafts, options }) => {
      const report = await importRecords(drafts, request, options);
      sayIdle(given, IDLE[report.format], `the input is read as ${report.format}`, terminal);
      return report;
    });
  },
});
