import { InputError } from "../../../codecs/errors.ts";
import { isoDateOf } from "../../access/file-date.ts";
import type { FileEntry, FileForm, Settings } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { isIndexed, keysOf } from "../indexes/companions.ts";
import { openStore } from "../volume/store.ts";
import { checkIsUsersFile } from "./subject.ts";

/** What `importFile` needs to make a file like this one. */
export function formOf(media: readonly Medium[], entry: FileEntry, settings: Settings): FileForm {
  const store = openStore(media, settings);
  const file = store.named(entry.name);
  checkIsUsersFile(store, file, "copied");
  const { name, organisation, recordLength, blocking, created, retention } = file;
  if (organisation === "I") throw new InputError(`${name} is an index file, and is copied only with its data file`);
  const keys = keysOf(store, file);
  if (isIndexed(file) && keys.length < Math.max(1, file.indexes)) {
    throw new InputError(
      `the keys of ${name} are not known, since its index files are missing or damaged. Give all its volumes, or extract its records and import them with --key`,
    );
  }
  return {
    organisation,
    recordLength,
    blocking,
    keys,
    // TOSS checks neither field, so their text is carried over whether or not it makes sense.
    settings: { ...(isoDateOf(entry) !== undefined && { created }), createdText: created, retentionText: retention },
  };
}
