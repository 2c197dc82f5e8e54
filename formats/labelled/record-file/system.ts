import { UsageError } from "../../../codecs/errors.ts";
import { withArticle } from "../../../codecs/wording.ts";
import { unlabelledCharset } from "../../access/no-system.ts";
import { recordRegions } from "../../access/regions.ts";
import { statedFormat, statesFormat } from "../../access/stated-format.ts";
import type { FileEntry, Probe, Settings, System, VolumeSet } from "../../access/system.ts";
import { uniqueNames } from "../../access/unique-names.ts";
import { Findings } from "../../media/findings.ts";
import { formatName } from "../../media/labels/format.ts";
import { recordsOf, type OnFault } from "../../media/labels/records.ts";
import type { Medium } from "../../media/medium.ts";
import { plainBlocks } from "./blocks.ts";
import { rules } from "./rules.ts";

function open(media: readonly Medium[], settings: Settings): VolumeSet {
  const tape = media.find(({ kind }) => kind === "tape");
  if (tape !== undefined)
    throw new UsageError(`${tape.name} is ${withArticle(tape.container.title)}, not a plain file; give --tape-file`);
  const charset = unlabelledCharset(media[0], settings);
  const stated = statedFormat(settings, charset, []);
  if (stated === undefined)
    throw new UsageError(
      "a plain file needs --record-length, --record-format or a layout, as extract takes them; to put its records on a volume, use import --from",
    );
  const format = { ...stated, isUnpadded: true };
  const findings = new Findings();
  const names = uniqueNames(media.map(({ name }) => name.replace(/^.*[/\\]|\.(gz|bz2)$/g, "")));
  const runs = media.map((medium) => plainBlocks(medium, format));
  const files = media.map(({ payload: { size } }, index): FileEntry => {
    const { kind, recordLength } = format;
    const records = kind === "F" ? Math.ceil(size / recordLength) : undefined;
    return {
      name: names[index],
      organisation: formatName(format),
      recordLength,
      records,
      bytes: size,
      formatSource: "user",
    };
  });
  for (const [{ medium, otherForm, isUnsure }] of runs) {
    if (otherForm === undefined) continue;
    const message = `each record's length is read as ${otherForm}`;
    if (isUnsure !== true) findings.add(rules.descriptors, medium, 0, message);
    else findings.add(rules.unsureDescriptors, medium, 0, `${message}; but a cut or wiped file would read so too`);
  }

  const met = new Set<string>();
  function read(index: number, isStreamed?: boolean): ReturnType<typeof recordsOf> {
    const onFault: OnFault = (kind, medium, offset, message) => {
      const key = `${index} ${kind} ${offset}`;
      if (!met.has(key))
        findings.add(rules[kind], medium, offset, message.replace("the block ends", "the file ends"), {
          file: names[index],
        });
      met.add(key);
    };
    return recordsOf(runs[index], format, onFault, {}, isStreamed);
  }

  return {
    volumes: media.map(() => ({ name: "", description: `plain file of records, format ${formatName(format)}` })),
    charset,
    files,
    findings,
    provisional: new Set(),
    records: ({ name }, { deleted, isStreamed }) => (deleted === true ? [] : read(names.indexOf(name), isStreamed)),
    regions: (volume) => recordRegions(media[volume], names[volume], read(volume)),
    check() {
      for (const index of media.keys()) for (const run of read(index, true)) void run;
    },
  };
}

/** Any bytes are such a file if the user says so, and so every other system comes first. */
function probe(medium: Medium, settings: Settings): Probe {
  return medium.payload === medium.file && statesFormat(settings)
    ? { confidence: 0.01, reason: "its record format was given" }
    : { confidence: 0, reason: "a plain file of records needs --record-length or --record-format" };
}

export const recordFile: System = {
  name: "record-file",
  title: "plain file of records",
  layouts: [],
  rules: Object.values(rules),
  probe,
  open,
};
