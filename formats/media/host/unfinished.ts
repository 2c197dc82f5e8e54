// Finds out, without writing, what a write that was cut short has left.
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { companion, isPlainFile } from "./companions.ts";
import { ABSENT, unless } from "./faults.ts";
import { readJournal, type Journal } from "./journal.ts";

export interface Member {
  /** A real path. */
  readonly image: string;
  readonly journal: Journal;
  /** Whether this journal has been renamed to say that the whole write counts. */
  readonly isCommit: boolean;
}

export interface UnfinishedWrite {
  /** The images that still have a journal of this write. The one that was asked about comes first. */
  readonly members: readonly Member[];
  readonly isCommitted: boolean;
}

function memberAt(image: string): Member | undefined {
  // In the order of the renaming, so that a write that commits at this moment is not missed.
  for (const kind of ["journal", "commit"] as const) {
    const journal = readJournal(companion(image, kind));
    if (journal !== undefined) return { image, journal, isCommit: kind === "commit" };
  }
  return undefined;
}

/** A journal only names other images. One takes part if the journal beside its own real path has the same id. */
export function unfinishedWrite(image: string): UnfinishedWrite | undefined {
  const own = memberAt(image);
  if (own === undefined) return undefined;
  const named = own.journal.images.map((path) =>
    unless([...ABSENT, "EACCES"], () => realpathSync(resolve(dirname(image), path))),
  );
  const members = [own];
  for (const other of new Set(named)) {
    const member = other !== undefined && other !== image && isPlainFile(other) ? memberAt(other) : undefined;
    if (member?.journal.id === own.journal.id) members.push(member);
  }
  return { members, isCommitted: members.some((member) => member.isCommit) };
}

/** `unmark` only takes the write's mark off; `restore` first puts the old bytes back. */
export type Remedy = "restore" | "unmark" | "replace";

/** What must happen to a member's file to bring it to the state that counts. */
export function remedyFor({ image, journal }: Member, isCommitted: boolean): Remedy | undefined {
  if (journal.method === "patch") return !isCommitted ? "restore" : journal.version > 1 ? "unmark" : undefined;
  return isCommitted && isPlainFile(companion(image, "new")) ? "replace" : undefined;
}
