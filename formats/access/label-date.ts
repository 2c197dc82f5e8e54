// The date of a new file, in labels that may also be left without one.
import { isoDate } from "../../codecs/calendar.ts";
import type { DateForm } from "../../codecs/forms/dates.ts";
import type { OptionDeclarations } from "../../codecs/options.ts";
import { CREATED_SETTING, createdDay, isoDateOf } from "./file-date.ts";
import type { FileEntry, Settings } from "./system.ts";

export const DATE_SETTINGS = {
  created: CREATED_SETTING,
  undated: { meaning: "Leave the label's date blank, in place of today's", flag: "switch" },
} as const satisfies OptionDeclarations;

/** The day that the settings name, or else today, as `1983-06-15`; undefined if the label is to have none. */
export function labelDate(settings: Settings, form: DateForm<string>): string | undefined {
  const day = createdDay(settings, form);
  if (day !== undefined) return isoDate(day);
  return settings.undated === undefined ? new Date().toISOString().slice(0, 10) : undefined;
}

/** The settings that give a copy the date of its original, or none if that has none. */
export function dateSettingsOf(file: FileEntry): Settings {
  const created = isoDateOf(file)?.slice(0, 10);
  return created === undefined ? { undated: "yes" } : { created };
}
