import { InputError, UsageError } from "../../../codecs/errors.ts";
import { findFile } from "../../access/file-names.ts";
import { isLibrary } from "../library/library.ts";
import { readersOf } from "../readers.ts";
import { checkedFileName, filesOn, type DiskFile } from "../volume/files.ts";
import type { Pack } from "../volume/pack.ts";
import { COPY_OUT, nameTaken } from "../volume/remedies.ts";

/** The file that a user means, by any name that reads it. A module is refused: `action` is what cannot be done to it. */
export function fileToChange<P extends Pack>(packs: readonly P[], name: string, action: string): DiskFile<P> {
  const files = filesOn(packs);
  const own = files.map((file) => ({ name: file.name, file, isModule: false }));
  const modules = files.filter(isLibrary).flatMap((file) => {
    const [, ...readers] = readersOf(file, { form: undefined, provisional: new Set() });
    return readers.map(({ entry }) => ({ ...entry, file, isModule: true }));
  });
  const { file, isModule } = findFile(name, [...own, ...modules]);
  if (!isModule) return file;
  throw new UsageError(
    `Platter cannot ${action} one module of ${file.name}, since a library's check bytes are not understood; ${COPY_OUT}`,
  );
}

/** A name as it is stored. It must be free, and must not read back as that of a module or of another file. */
export function checkNewName(packs: readonly Pack[], name: string): string {
  const stored = checkedFileName(name);
  if (stored.includes("/")) {
    throw new UsageError(
      `${stored} names a module of a library, and Platter cannot write those, since their check bytes are not understood; give a name without "/" for a MIRAM file`,
    );
  }
  if (stored.startsWith(" ")) throw new UsageError(`"${name}" would be listed without its first blank; leave that out`);
  const taken = filesOn(packs).map((file) => file.name.toUpperCase());
  if (taken.includes(stored)) throw new InputError(nameTaken(stored));
  const unnumbered = (own: string): string => own.replace(/#\d+$/, "");
  const rival = taken.find((other) => other === unnumbered(stored) || unnumbered(other) === stored);
  if (rival === undefined) return stored;
  throw new UsageError(`${stored} and ${rival} would read as two files of one name; give another name`);
}
