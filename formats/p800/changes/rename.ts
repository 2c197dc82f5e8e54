import { UsageError } from "../../../codecs/errors.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { isSequential } from "../volume/contents.ts";
import { fileName } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { CHOICES, DEFAULT_USER, parseFileName } from "../volume/structures.ts";
import { checkNameFree, enter } from "./entries.ts";
import { openEntry } from "./open.ts";

/** The file keeps its user and its type, unless the new name gives others. */
export function renameFile(
  drafts: readonly Draft[],
  oldName: string,
  newName: string,
  settings: Settings,
): ChangeReport {
  const { disc, writer, file } = openEntry(drafts, oldName, settings);
  const { entry, directory } = file;
  const {
    name,
    type,
    user = directory?.user ?? disc.directories[0]?.user ?? DEFAULT_USER,
  } = parseFileName(newName, file.type);
  const whole = `${user}/${fileName({ name, type })}`;
  checkNameFree(disc, whole);
  const hasRecords = isSequential(disc.sectors, file);
  if (isSequential(disc.sectors, { ...file, type }) !== hasRecords) {
    const [now, then] = hasRecords ? ["records", "sectors"] : ["sectors", "records"];
    throw new UsageError(`${qualifiedName(file)} holds ${now}, and as ${type} it would read as ${then}; keep its type`);
  }
  const target = writer.findDirectory(user) ?? writer.addUser(user);
  const summary = `renamed ${qualifiedName(file)} to ${whole}`;
  if (entry !== undefined && target.granule === directory?.granule) {
    writer.renameEntry(entry, { name, type });
    return { summary, provisional: [] };
  }
  enter(writer, target, { name, type, words: entry?.words ?? writer.pointingAt(file.addresses[0]) });
  if (entry !== undefined) writer.eraseEntry(entry);
  const isNewUser = writer.directories.length > disc.directories.length;
  return {
    summary,
    provisional: [CHOICES.entry, ...(isNewUser ? [CHOICES.bitab, CHOICES.catalogue, CHOICES.header] : [])],
  };
}
