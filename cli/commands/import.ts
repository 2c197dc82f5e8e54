import { UsageError } from "../../codecs/errors.ts";
import { KEY_SYNTAX, parseKey } from "../../formats/access/key-syntax.ts";
import { withoutFormat } from "../../formats/api/changes.ts";
import { settingsFor } from "../../formats/api/detect.ts";
import { keptNumbers, newNumbers } from "../../formats/api/import/numbering.ts";
import { openVolumes } from "../../formats/api/volumes.ts";
import { RECORD_FORMATS, type RecordFormat } from "../../formats/records/formats.ts";
import { likelyFormat, readRecords } from "../../formats/records/input/read-records.ts";
import { command, type ExitCode } from "../command.ts";
import { editImages } from "../editing.ts";
import { sayIdle } from "../idle-flags.ts";
import { imageFlags, settingFlags } from "../images.ts";
import { delimiterOf, fieldCharset, readLayout, rowFlags } from "../row-flags.ts";
import { inputName, openInput } from "../text-input.ts";

const ownFlags = {
  file: { type: "string", required: true, describe: "The new file's name" },
  from: { type: "string", required: true, describe: "The records; - is stdin" },
  format: { type: "string", choices: RECORD_FORMATS, describe: "By default, as the ending or the content suggests" },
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
  ...imageFlags,
} as const;

const flags: typeof ownFlags = { ...ownFlags, ...settingFlags("import") };

const OF_CELLS = ["delimiter", "decimal", "dateOrder"];
const IDLE: Readonly<Record<RecordFormat, readonly string[]>> = {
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
    const { decimal, dateOrder, encoding, blocking, organisation } = given;
    if (given.from === "-" && given.layout === "-") throw new UsageError("--from and --layout cannot both be stdin");
    const delimiter = delimiterOf(given.delimiter);
    const fitLayout = given.layout === undefined ? undefined : readLayout(given.layout, terminal).fit;
    // Before the lock is taken, since a pipe may be slow.
    const [source, name] = [openInput(given.from, terminal), inputName(given.from)];
    const warn = (message: string): void => terminal.say(`warning: ${message}`);

    return editImages(paths, given, terminal, async ({ drafts, system, options }) => {
      if (system.importFile === undefined) throw new UsageError(`Platter cannot add files to ${system.title} volumes`);
      const settings = settingsFor(system, options, "import");
      const charset = fieldCharset(
        openVolumes(
          drafts.map((draft) => draft.medium),
          withoutFormat(options),
        ).charsetOf(),
      );
      const layout = fitLayout?.({ system, charset, recordLength: given.recordLength });
      const recordLength = layout?.recordLength ?? given.recordLength;
      const keys = given.key.map((key) => parseKey(key, { charset, fields: layout?.fields }));
      const input = { charset, layout, recordLength, delimiter, decimal, dateOrder, encoding, warn };
      const format = given.format ?? likelyFormat(source, name, input);
      const records = await readRecords(source, name, format, input);
      sayIdle(given, IDLE[format], `the input is read as ${format}`, terminal);
      return system.importFile(drafts, {
        name: given.file,
        ...(given.keepNumbers ? keptNumbers(records, system) : newNumbers(records, system, warn)),
        recordLength,
        blocking,
        organisation,
        keys,
        settings,
      });
    });
  },
});
