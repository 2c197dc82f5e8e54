import { openImage } from "../../../formats/index.ts";
import { sizeOf } from "../changes.ts";
import { wholeRecordsSwapped, type SilentChange, type SoundKind } from "./kind.ts";

const isHuffman = ({ subject }: SilentChange) => /^(huffman|tabled)/.test(subject.name);
const hit = ({ touched }: SilentChange, name: string) =>
  touched.some(({ fields }) => fields.some((field) => field.endsWith(`.control.${name}`)));

function endsAtTapeMark({ mutant, subject }: SilentChange) {
  const tape = openImage(mutant.bytes, subject.name);
  return tape.kind === "tape" && tape.tapeFiles.at(-1)?.terminated === true;
}

export const gcos8: SoundKind[] = [
  wholeRecordsSwapped,
  {
    reason:
      "A Huffman file has no checksum, and real ones have other bits after their text: other bits are another text",
    fits: (change) => isHuffman(change) && change.mutant.bytes.length === change.subject.bytes.length,
  },
  {
    reason: "A frozen file whose entries and lines are all overwritten is a random file, and is given whole as words",
    fits: ({ subject, mutant }) =>
      subject.name.startsWith("frozen") &&
      mutant.bytes.filter((byte, at) => byte !== subject.bytes[at]).length > subject.bytes.length / 3,
  },
  {
    reason: "An unlabelled tape that has lost the only block of its last file is a shorter tape",
    fits: ({ kind, mutant, before }) => kind === "gone" && mutant.kind === "dropped unit" && before.name === "FILE3",
  },
  {
    reason: "A record length that takes in the next records exactly makes one longer record of the same words",
    fits: (change) => hit(change, "length") && sizeOf(change.after) > sizeOf(change.before),
  },
  {
    reason:
      "A GCOS 8 tape cut just after a file's tape mark is a shorter tape; no real one has shown how a tape must end",
    fits: (change) => change.kind === "gone" && change.mutant.kind.startsWith("cut") && endsAtTapeMark(change),
  },
  {
    reason: "A line whose last character became the padding code is a shorter line, as some programs count it",
    fits: (change) =>
      change.kind === "lengths" && sizeOf(change.after) === sizeOf(change.before) - 1 && !hit(change, "lastCharacters"),
  },
  {
    reason: "A record with another known media code is the same words in another character set",
    fits: (change) => change.kind === "lengths" && hit(change, "media"),
  },
];
