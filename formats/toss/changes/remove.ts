import type { ChangeReport, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { indexFilesOf, isIndexed } from "../indexes/companions.ts";
import { continuationOf } from "../indexes/continuation.ts";
import { Refusal } from "../volume/refusal.ts";
import { openStore } from "../volume/store.ts";

/** Deletes a file together with its index files. */
export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): ChangeReport {
  const store = openStore(drafts, settings);
  const file = store.named(name);
  store.assertWritable(file);
  if (file.organisation === "B") {
    throw new Refusal("bad-name", `${file.name} keeps the volume's defective sectors out of use, and is not deleted`);
  }
  const owner = store.files.find((other) => indexFilesOf(store, other).includes(file));
  if (owner !== undefined) {
    throw new Refusal(
      "bad-name",
      `${file.name} is an index file of ${owner.name}, and is deleted only together with it`,
    );
  }
  const indexFiles = indexFilesOf(store, file);
  if (isIndexed(file) && indexFiles.length === 0) {
    throw new Refusal(
      "incomplete",
      `the index files of ${file.name} are on another volume; give all its volumes to delete it`,
    );
  }
  const continued = continuationOf(store, file);
  if (continued !== undefined)
    throw new Refusal("incomplete", `${continued.message}; give all its volumes to delete it`);
  const freeBefore = store.freeSectors();
  store.deleteFiles([file, ...indexFiles]);
  const others = indexFiles.length === 0 ? "" : ` with ${indexFiles.map((own) => own.name).join(", ")}`;
  return {
    summary: `deleted ${file.name}${others}; ${store.freeSectors() - freeBefore} sectors are free again`,
    provisional: [],
  };
}
