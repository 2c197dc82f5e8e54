import { wholeRecordsSwapped, type SilentChange, type SoundKind } from "./kind.ts";

const hit = ({ touched }: SilentChange, field: string) => touched.some(({ fields }) => fields.includes(field));

export const labelled: SoundKind[] = [
  wholeRecordsSwapped,
  {
    reason: "A diskette's end of data is all that says where a data set ends, and a reused one has old records past it",
    fits: (change) => hit(change, "diskette.hdr1.endOfData"),
  },
  {
    reason: "A diskette label's block length that only adds or takes away padding suits the sectors as well",
    fits: (change) => change.kind === "lengths" && hit(change, "diskette.hdr1.blockLength"),
  },
];
