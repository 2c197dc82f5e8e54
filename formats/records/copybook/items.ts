// Entries as a tree, by their level numbers.
import { entryOf, type Entry, type Reference } from "./entries.ts";
import { refuseAt } from "./fault.ts";
import type { RecordSource } from "./records.ts";
import { quoted } from "./tokens.ts";

export interface Item extends Entry {
  readonly parent: Item | undefined;
  readonly members: Item[];
  /** Its entries of level 88. */
  readonly conditions: Entry[];
}

export function isNamed({ name }: Entry, word: string): boolean {
  return name?.toUpperCase() === word;
}

/** Whether a reference, such as `DAY OF START-DATE`, may mean this item. */
export function answersTo(item: Item, [name, ...groups]: Reference): boolean {
  let found = 0;
  for (let group = item.parent; group !== undefined && found < groups.length; group = group.parent)
    if (isNamed(group, groups[found].word)) found++;
  return isNamed(item, name.word) && found === groups.length;
}

/** A record as one item. Entries with no 01 level get one. */
export function recordItem({ name, sentences }: RecordSource): Item | undefined {
  const entries = sentences.flatMap((sentence) => entryOf(sentence) ?? []);
  if (entries.length === 0) return undefined;
  const [first] = entries;
  const top = first.level === 1 || first.level === 77 ? first : { start: first.start, level: 1, name };
  const record: Item = { ...top, parent: undefined, members: [], conditions: [] };
  const names = new Set([record.name?.toUpperCase()]);
  let last = record;
  for (const entry of entries.filter((entry) => entry !== top)) {
    if (entry.level === 88) last.conditions.push(entry);
    else if (entry.level === 66) {
      const unknown = entry.renames?.flat().find(({ word }) => !names.has(word));
      if (unknown !== undefined) refuseAt(unknown, `${quoted(unknown)} is not in this record`);
    } else {
      let parent = last;
      while (parent.level >= entry.level && parent.parent !== undefined) parent = parent.parent;
      if (parent.picture !== undefined)
        refuseAt(
          entry.start,
          `level ${entry.start.word} cannot stand under ${parent.name ?? "FILLER"}, which has a picture`,
        );
      parent.members.push((last = { ...entry, parent, members: [], conditions: [] }));
      names.add(entry.name?.toUpperCase());
    }
  }
  return record;
}
