import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { qualifiedName } from "../volume/names.ts";
import { CHOICES } from "../volume/structures.ts";
import { fileNamed } from "./entries.ts";
import { openForWriting } from "./open.ts";

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const { disc, writer } = openForWriting(drafts, settings);
  const file = fileNamed([disc], name, settings);
  if (file.entry !== undefined) writer.deleteEntry(file.entry);
  writer.mark(file.addresses, "free");
  const summary = `deleted ${qualifiedName(file)}, and freed ${plural(file.addresses.length, "granule")}`;
  return { summary, provisional: [CHOICES.bitab, CHOICES.deletion] };
}
