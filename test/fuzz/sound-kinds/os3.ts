import type { SilentChange, SoundKind } from "./kind.ts";

const CARD_SIZES: Record<string, number | undefined> = { "os3-job.h16": 160, "os3-job.h80": 120 };

/** The changed regions of the file, or for a module of its library. */
const hitsIn = ({ touched, before }: SilentChange) =>
  touched.filter(({ region }) => region.file === before.name.split("/")[0]);

const fieldsHit = (change: SilentChange) => hitsIn(change).flatMap(({ fields }) => fields);

export const os3: SoundKind[] = [
  {
    reason: "OS/3 deck: whole cards were cut off, dropped or exchanged, and a deck has no count, numbers or end card",
    fits: ({ subject, mutant, kind }) =>
      /^(cut|dropped|swapped)/.test(mutant.kind) &&
      kind !== "lengths" &&
      mutant.bytes.length % (CARD_SIZES[subject.name] ?? NaN) === 0,
  },
  {
    reason: "OS/3 deck: every card of text was hit, and any holes are a sound deck of column binary",
    // The samples' last two cards are only /* and /&, and their fifth is /$.
    fits: (change) =>
      change.subject.name in CARD_SIZES &&
      change.kind === "lengths" &&
      [1, 2, 3, 4, 6, 7, 8].every((card) => hitsIn(change).some(({ region }) => region.record === card)),
  },
  {
    reason: "OS/3 library: a directory entry's type became 00, which is all that deleting a module does",
    fits: (change) =>
      change.kind === "gone" &&
      hitsIn(change).some(({ fields, after }) =>
        fields.some((field) => {
          const entry = /^os3\.sat-directory-block\.entries\[(\d+)\]\.type$/.exec(field)?.[1];
          return entry !== undefined && after[5 + 13 * Number(entry) + 8] === 0;
        }),
      ),
  },
  {
    reason: "OS/3 MIRAM: a descriptor's length grew within its slot, and a record may end in zeroes",
    fits: (change) =>
      change.kind === "lengths" &&
      hitsIn(change).some(
        ({ fields, before, after }) =>
          fields.includes("os3.miram-variable-slot.descriptor.length") &&
          after[0] === before[0] &&
          after[1] > before[1],
      ),
  },
  {
    reason: "OS/3 MIRAM: the only flag for variable length was cleared, and the slots are sound fixed-length records",
    fits: (change) => change.kind === "lengths" && fieldsHit(change).includes("os3.format-2.extension.variable"),
  },
  {
    reason: "OS/3 MIRAM: all of Platter's own description was zeroed, which leaves a file such as OS/3 makes",
    fits: (change) =>
      change.kind === "index order" &&
      hitsIn(change).some(
        ({ fields, after }) => fields.includes("os3.format-2.mark") && after.subarray(140).every((byte) => byte === 0),
      ),
  },
];
