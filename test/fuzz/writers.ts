// Every way of writing a volume, as a user would who has not said that a loss is acceptable.
import * as platter from "../../formats/index.ts";
import { convert, rebuildIndexes, reorganise } from "../../formats/toss/index.ts";
import { unlessRefused, type FileContents } from "./contents.ts";
import type { Subject } from "./subjects.ts";

export interface Writer {
  name: string;
  /** The new image, or undefined if nothing was written. It throws if it refuses. */
  write(draft: platter.Draft): Uint8Array | undefined;
}

function inPlace(name: string, change: (draft: platter.Draft) => unknown): Writer {
  return { name, write: (draft) => (change(draft), draft.toBytes()) };
}

/** It makes another kind of image, on which the fault may have no place, so a warning is all that it can give. */
const transfer: Writer = {
  name: "image",
  write({ medium }) {
    const done = platter.transfer(medium);
    return done === undefined || (done.warnings?.length ?? 0) > 0 ? undefined : platter.imageBytes(done.image);
  },
};

/** `victims` are the files that have lost something. Deleting one of those is the user's own wish. */
export function writersOf(system: string | null, files: FileContents[], victims: string[]): Writer[] {
  const own = files.filter(({ isPart }) => !isPart).map(({ name }) => name);
  const other = own.find((name) => !victims.some((victim) => victim.startsWith(name) || name.startsWith(victim)));
  // A new file is named as its neighbours are: in a pool, or under a user.
  const name = (own[0] ?? "").replace(/[^./]*(\.[A-Z]{2})?$/, "NEW$1");
  const forToss = own.filter((file) => system === "toss" && victims.includes(file));
  return [
    { name: "repair", write: (draft) => (platter.repair(draft).isStopped ? undefined : draft.toBytes()) },
    inPlace("import", (draft) => platter.importFile(draft, { name, records: Array(30).fill("A NEW RECORD") })),
    ...(other === undefined ? [] : [inPlace("rm", (draft) => platter.removeFile(draft, other))]),
    transfer,
    ...forToss.flatMap((file): Writer[] => [
      { name: "convert", write: ({ medium }) => convert([medium], { file }).drafts[0].toBytes() },
      inPlace("toss reorganise", (draft) => reorganise([draft], file)),
      inPlace("toss rebuild-indexes", (draft) => rebuildIndexes([draft], file)),
    ]),
  ];
}

export function written({ bytes, name }: Subject, writer: Writer) {
  return unlessRefused(() => writer.write(new platter.Draft(platter.openImage(bytes, name))));
}
