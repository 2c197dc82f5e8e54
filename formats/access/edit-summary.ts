import { plural } from "../../codecs/wording.ts";

/** What an edit did to a file, in a line. */
export function editSummary(name: string, updated: number, added: number): string {
  const updates = `${plural(updated, "record")} updated`;
  const additions = `${plural(added, "record")} added`;
  return `changed ${name}: ${added === 0 ? updates : updated === 0 ? additions : `${updates}, ${additions}`}`;
}
