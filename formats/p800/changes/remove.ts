import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { liveFiles } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { CHOICES } from "../volume/structures.ts";
import { openEntry } from "./open.ts";

export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const { disc, writer, file } = openEntry(drafts, name, settings);
  // A damaged table may list what is no granule, or another file's.
  const others = new Set(liveFiles(disc).flatMap((other) => (other === file ? [] : other.granules)));
  const own = file.granules.filter((granule): granule is number => granule !== undefined && !others.has(granule));
  if (file.entry !== undefined) writer.deleteEntry(file.entry);
  writer.mark(own, "free");
  const summary = `deleted ${qualifiedName(file)}, and freed ${plural(own.length, "granule")}`;
  return { summary, provisional: [CHOICES.bitab, CHOICES.deletion] };
}
