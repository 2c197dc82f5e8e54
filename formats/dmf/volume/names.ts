import { UsageError } from "../../../codecs/errors.ts";

/** The system's own pool, which holds the overlays. On our packs it is also the default pool. */
export const SYSTEM_POOL = "SYSPOL";

export interface FileName {
  /** Undefined for the default pool. */
  readonly pool: string | undefined;
  readonly file: string;
}

/** One to six of the 64 characters, without blanks or full stops. */
export function isName(name: string): boolean {
  return /^[!-\-/-_]{1,6}$/.test(name);
}

/** Only a to z are changed, since the capital of ß, for one, would be other letters. */
export function inCapitals(typed: string): string {
  return typed.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function checkedName(typed: string, what: "pool" | "file"): string {
  const name = inCapitals(typed);
  if (isName(name)) return name;
  throw new UsageError(
    `"${typed}" cannot name a System Ten ${what}: use 1 to 6 of its characters, with no blank or full stop`,
  );
}

/** Reads `POOL.FILE` or `FILE`, in any letter case. */
export function parseFileName(typed: string): FileName {
  const stop = typed.indexOf(".");
  const pool = stop < 0 ? undefined : checkedName(typed.slice(0, stop), "pool");
  return { pool, file: checkedName(typed.slice(stop + 1), "file") };
}

/** A name for something whose own is lost: a letter and its sector. */
export function nameAfterSector(letter: string, sector: number): string {
  return letter + String(sector).padStart(5, "0");
}
