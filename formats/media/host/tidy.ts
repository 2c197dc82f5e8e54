// Ends a write: finishes one that was committed, and takes back one that was not. Every step can be done twice.
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { companion } from "./companions.ts";
import { belongsTo, undoing } from "./journal.ts";
import { ImageLock } from "./lock.ts";
import { checkWritable, cutFile, patchFile, type Operations } from "./operations.ts";
import { PagedFile } from "./paged-file.ts";
import { remedyFor, unfinishedWrite, type Member, type UnfinishedWrite } from "./unfinished.ts";

function journalPath({ image, isCommit }: Member): string {
  return companion(image, isCommit ? "commit" : "journal");
}

/** Brings one file to the state that counts. False if it is not the file that the journal was written for. */
function mend(host: Operations, member: Member, isCommitted: boolean): boolean {
  const { image, journal } = member;
  const remedy = remedyFor(member, isCommitted);
  if (remedy === undefined) return true;
  if (!existsSync(image)) return false;
  const file = new PagedFile(image);
  try {
    if (!belongsTo(journal, file, isCommitted)) return false;
    const restored = remedy === "restore" ? undoing(journal, file) : [];
    file.close();
    checkWritable(image, image);
    if (remedy === "replace") host.rename(companion(image, "new"), image);
    if (restored.length > 0) patchFile(host, image, restored);
    if (remedy !== "replace" && file.size > journal.size) cutFile(host, image, journal.size);
    return true;
  } finally {
    file.close();
  }
}

/** The caller holds every member's lock. Returns warnings. */
export function settle(host: Operations, { members, isCommitted }: UnfinishedWrite): string[] {
  const warnings: string[] = [];
  const commits = members.filter((member) => member.isCommit);
  // The commit must be on the disk before any journal goes, and must itself go last.
  for (const { image } of commits) host.syncFolder(dirname(image));
  for (const member of [...members.filter(({ isCommit }) => !isCommit), ...commits]) {
    const { image, journal } = member;
    if (mend(host, member, isCommitted)) {
      if (journal.method === "replace") host.syncFolder(dirname(image));
      host.remove(journalPath(member));
    } else {
      const aside = companion(image, "stale");
      host.rename(journalPath(member), aside);
      warnings.push(`the journal beside ${image} was written for other contents; it is unused, and kept as ${aside}`);
    }
    host.remove(companion(image, "new"));
    host.syncFolder(dirname(image));
  }
  return warnings;
}

/** Clears away what earlier writes left beside locked images, and beside the rest of their sets. Returns warnings. */
export function tidy(host: Operations, locked: readonly string[]): string[] {
  const warnings: string[] = [];
  for (const image of locked) {
    const borrowed: ImageLock[] = [];
    try {
      const others = unfinishedWrite(image)?.members.filter((member) => !locked.includes(member.image));
      for (const other of others ?? []) borrowed.push(new ImageLock(host, other.image));
      // Read again, since the others may have been tidied before their locks were taken.
      const write = others && unfinishedWrite(image);
      if (write !== undefined) warnings.push(...settle(host, write));
    } finally {
      for (const lock of borrowed) lock.release();
    }
    for (const kind of ["journal", "commit", "new", "spool"] as const) host.remove(companion(image, kind));
  }
  return warnings;
}
