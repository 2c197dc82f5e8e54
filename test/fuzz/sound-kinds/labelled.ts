import { wholeRecordsSwapped, type SilentChange, type SoundKind } from "./kind.ts";

const hit = ({ touched }: SilentChange, field: string) => touched.some(({ fields }) => fields.includes(field));

/** The records of a plain file with IBM's descriptors, in hex. A last one may be cut short. */
function describedRecords(bytes: Uint8Array) {
  const [file, records] = [Buffer.from(bytes), new Array<string>()];
  for (let at = 0; at < file.length;)
    records.push(file.toString("hex", at, (at += Math.max(1, 256 * file[at] + (file[at + 1] ?? 0)))));
  return records;
}

export const labelled: SoundKind[] = [
  wholeRecordsSwapped,
  {
    reason: "A plain file that has lost whole records, with their lengths, is a shorter file",
    fits: ({ subject, mutant }) =>
      subject.name.endsWith(".vb") &&
      ["cut", "dropped"].includes(mutant.kind) &&
      describedRecords(mutant.bytes).every((record) => describedRecords(subject.bytes).includes(record)),
  },
  {
    reason: "A diskette's end of data is all that says where a data set ends, and a reused one has old records past it",
    fits: (change) => hit(change, "diskette.hdr1.endOfData"),
  },
  {
    reason: "A diskette label's block length that only adds or takes away padding suits the sectors as well",
    fits: (change) => change.kind === "lengths" && hit(change, "diskette.hdr1.blockLength"),
  },
];
