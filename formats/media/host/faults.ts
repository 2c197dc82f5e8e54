import { HostError } from "../../../codecs/errors.ts";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EBUSY: "another program is using it",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the host allows",
  EIO: "the host's disk reported a fault",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links go round in a circle",
  EMFILE: "too many files are open",
  ENAMETOOLONG: "the name is too long",
  ENFILE: "too many files are open",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the host's disk is full",
  ENOTDIR: "a part of its path is not a folder",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
};

/** The code of a failed system call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "syscall" in error && "code" in error ? String(error.code) : undefined;
}

/** Puts a failed system call in plain words, after `what`: "cannot read a.img". Other errors pass unchanged. */
export function explained(error: unknown, what: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  return new HostError(`${what}: ${CAUSES[code] ?? `the host refused (${code})`}`, { cause: error });
}

export function explaining<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw explained(error, what);
  }
}

/** The action's result, or undefined if the host refuses with one of these codes. */
export function unless<Result>(codes: readonly string[], action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** For tidying that the next writer would do anyway, and that must not hide an earlier error. True if it worked. */
export function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (codeOf(error) === undefined && !(error instanceof HostError)) throw error;
    return false;
  }
}

/** The codes that mean that a path names nothing. */
export const ABSENT: readonly string[] = ["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP"];

/** The codes that mean that writing is not allowed there. */
export const DENIED: readonly string[] = ["EACCES", "EPERM", "EROFS"];
