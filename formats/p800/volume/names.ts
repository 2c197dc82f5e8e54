import { uniqueNames } from "../../access/unique-names.ts";
import { fileName, type StoredFile } from "./model.ts";

export function qualifiedName(file: StoredFile): string {
  return file.directory === undefined ? fileName(file) : `${file.directory.user}/${fileName(file)}`;
}

/** Every way to type a file's name: with or without its user, and with or without its type. */
export function spellingsOf(file: StoredFile): string[] {
  const own = [fileName(file), file.name];
  const user = file.directory?.user;
  return user === undefined ? own : [...own.map((name) => `${user}/${name}`), ...own];
}

/** `NAME.TYPE`, with `USER/` in front where another user has the same, and `#2` behind where even that is not enough. */
export function listedNames(files: readonly StoredFile[]): Map<StoredFile, string> {
  const users = new Map<string, Set<string | undefined>>();
  for (const file of files) {
    const key = fileName(file).toUpperCase();
    users.set(key, (users.get(key) ?? new Set<string | undefined>()).add(file.directory?.user));
  }
  const isShared = (file: StoredFile): boolean => (users.get(fileName(file).toUpperCase())?.size ?? 0) > 1;
  const names = uniqueNames(files.map((file) => (isShared(file) ? qualifiedName(file) : fileName(file))));
  return new Map(files.map((file, index) => [file, names[index]]));
}
