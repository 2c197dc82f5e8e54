import { wholeRecordsSwapped, type SilentChange, type SoundKind } from "./kind.ts";

/** Whether some byte of the file that the mutation changed went from one value to another. */
const turns = ({ touched, before: file }: SilentChange, from: number, to: number) =>
  touched.some(
    ({ region, before, after }) =>
      region.file === file.name &&
      (region.gap === true
        ? before.some((byte, at) => byte === from && after[at] === to)
        : before.at(-1) === from && after.at(-1) === to),
  );

export const toss: SoundKind[] = [
  wholeRecordsSwapped,
  {
    reason: "TOSS: a status byte became 00 in a file with no index, which is all that discarding a record does",
    fits: (change) => change.before.orders.length === 0 && change.kind !== "lengths" && turns(change, 0xff, 0),
  },
  {
    reason: "TOSS: a free slot's status byte became FF in a file with no index, as after a direct write",
    fits: (change) => change.before.orders.length === 0 && change.kind === "more" && turns(change, 0, 0xff),
  },
  {
    reason: "TOSS: an L or X file's LRN grew within its extent, and its sectors may hold any bytes",
    fits: ({ kind, touched, before }) =>
      kind === "more" &&
      touched.some(
        ({ region, fields }) => region.name.includes(before.name) && fields.includes("toss.vtoc-record.lrn"),
      ),
  },
];
