// Opens images for a change, and refuses those that writing would cost something.
import { InputError, UsageError } from "../../../codecs/errors.ts";
import type { FileEntry, Settings } from "../../access/system.ts";
import { rules as containerRules } from "../../media/containers/rules.ts";
import type { Draft } from "../../media/draft.ts";
import type { Finding } from "../../media/findings.ts";
import { rules } from "../rules.ts";
import { Gcos8VolumeSet, type Mounted } from "../volume-set.ts";
import type { StoredFile } from "../volume/stored-file.ts";

/** Faults that writing a tape afresh loses nothing by. */
const HARMLESS: readonly string[] = [containerRules.backLink.id, containerRules.zeroes.id];
/** Short of errors, these mean that the end of a tape or of a file is not known. */
const UNSAFE: readonly string[] = [rules.noEnd, rules.noTrailer, rules.otherReel, rules.openEnd, rules.fileNumbers].map(
  ({ id }) => id,
);
/** What a file's new blocks would not have. */
const NOT_KEPT: readonly string[] = [rules.mark.id, rules.afterEnd.id];

const TO_NEW_IMAGE =
  "`platter extract --all --format jsonl` gives its records (with --deleted, those after a file's end), and `platter create --system gcos8` and `platter import` put them in a new image";

function refuse({ image, offset, message }: Finding): never {
  throw new InputError(`${image} is not changed, since at offset ${offset} ${message}; ${TO_NEW_IMAGE}`);
}

export function openForChange(drafts: readonly Draft[], settings: Settings): Gcos8VolumeSet {
  const media = drafts.map((draft) => draft.medium);
  const set = new Gcos8VolumeSet(media, settings);
  for (const { name } of set.files) checkWritable(set.mountedAs(name));
  set.check();
  const [obstacle] = [
    ...media.flatMap((medium) => medium.findings()).filter(({ rule }) => !HARMLESS.includes(rule)),
    ...set.findings.list().filter(({ rule, severity }) => severity === "error" || UNSAFE.includes(rule)),
  ];
  if (obstacle !== undefined) refuse(obstacle);
  const flawed = media.find(({ flaws }) => flaws.length > 0);
  if (flawed === undefined) return set;
  throw new InputError(`${flawed.name} is not changed, since ${flawed.flaws[0].place} is bad; ${TO_NEW_IMAGE}`);
}

export function checkAllKept(set: Gcos8VolumeSet, { name }: FileEntry): void {
  const obstacle = set.findings.list().find(({ rule, file }) => file === name && NOT_KEPT.includes(rule));
  if (obstacle !== undefined) refuse(obstacle);
}

/** On a tape, what follows a file's end may be the next file, whose tape mark is lost. */
export function checkIsOneFile(set: Gcos8VolumeSet, { name }: FileEntry): void {
  const obstacle = set.findings.list().find(({ rule, file }) => file === name && rule === rules.afterEnd.id);
  if (obstacle !== undefined) refuse(obstacle);
}

/** A file in standard system format, whose faults have been reported already. */
export function storedFileOf({ medium, file, entry }: Mounted & { readonly entry: FileEntry }): StoredFile {
  if (file.framing !== undefined) return { medium, framing: file.framing, report: () => undefined };
  const format = ["frozen", "Huffman"].includes(entry.organisation) ? "text" : "jsonl";
  throw new UsageError(
    `${entry.name} is a ${entry.organisation} file, which Platter reads but does not write; \`platter extract --format ${format}\` ` +
      "gives its records, and `platter create --system gcos8` and `platter import` put them in a standard file",
  );
}

function checkWritable(mounted: Mounted & { readonly entry: FileEntry }): void {
  if (mounted.medium.kind === "tape") return;
  const { medium, framing } = storedFileOf(mounted);
  if (framing.isDisc === true) return;
  throw new UsageError(
    `${medium.name} (${framing.description}) is read but not changed; ` +
      "`platter create --system gcos8` makes a disc file, and `platter cp` copies the records to it",
  );
}
