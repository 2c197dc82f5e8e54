import { plural } from "../../../codecs/wording.ts";
import { findFile } from "../../access/file-names.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { liveFiles } from "../volume/model.ts";
import { listedNames, qualifiedName, spellingsOf } from "../volume/names.ts";
import { userIn } from "../volume/settings.ts";
import { CHOICES } from "../volume/structures.ts";
import { openForWriting } from "./open.ts";

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const { disc, writer } = openForWriting(drafts, settings);
  const user = userIn(settings, [disc]);
  const files = liveFiles(disc).filter((file) => user === undefined || file.directory?.user === user);
  const named = [...listedNames(files)].map(([file, listed]) => ({ file, name: listed, aliases: spellingsOf(file) }));
  const { file } = findFile(name, named);
  if (file.entry !== undefined) writer.deleteEntry(file.entry);
  writer.mark(file.addresses, "free");
  const summary = `deleted ${qualifiedName(file)}, and freed ${plural(file.addresses.length, "granule")}`;
  return { summary, provisional: [CHOICES.bitab, CHOICES.deletion] };
}
