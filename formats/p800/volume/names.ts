import { fileName, type StoredFile } from "./model.ts";

export function qualifiedName(file: StoredFile): string {
  return file.directory === undefined ? fileName(file) : `${file.directory.user}/${fileName(file)}`;
}

/** `NAME.TYPE`, with `USER/` in front where another user has the same, and `~2` behind where even that is not enough. */
export function uniqueNames(files: readonly StoredFile[]): Map<StoredFile, string> {
  const users = new Map<string, Set<string | undefined>>();
  for (const file of files) {
    const key = fileName(file).toUpperCase();
    users.set(key, (users.get(key) ?? new Set<string | undefined>()).add(file.directory?.user));
  }
  const counts = new Map<string, number>();
  return new Map(
    files.map((file) => {
      const name = (users.get(fileName(file).toUpperCase())?.size ?? 0) > 1 ? qualifiedName(file) : fileName(file);
      const count = (counts.get(name.toUpperCase()) ?? 0) + 1;
      counts.set(name.toUpperCase(), count);
      return [file, count === 1 ? name : `${name}~${count}`];
    }),
  );
}
