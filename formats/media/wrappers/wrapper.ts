import { rulesOf, type Rule } from "../findings.ts";
import type { ByteSource } from "../source.ts";

const rule = rulesOf("wrapper", "the gzip, bzip2, zip and tar formats");

export const wrapperRules = {
  damaged: rule("damaged", "error", "Compressed data is broken or cut short, or fails its checksum"),
  directory: rule("broken-directory", "warning", "An archive's list of members is damaged, so some may be missing"),
  trailing: rule("data-after-end", "warning", "Bytes follow the end of the compressed data"),
} as const;

export type OnFault = (rule: Rule, message: string) => void;

/** A file inside an archive. */
export interface ArchiveEntry {
  /** With `/` between its steps. It is the archive's word, and may be anything. */
  readonly path: string;
  /** As the archive states it. */
  readonly size: number;
  /** Its bytes, where they lie or as they expand. It throws if they are in a form that is not read. */
  content(onFault: OnFault): ByteSource | Iterable<Uint8Array>;
}

interface Recognisable {
  readonly name: string;
  fits(file: ByteSource): boolean;
}

/** A wrapper around one file. */
export interface Compressor extends Recognisable {
  /** Damage ends the pieces early, and is reported. */
  expand(file: ByteSource, onFault: OnFault): Iterable<Uint8Array>;
}

/** A wrapper around named files. */
export interface Archive extends Recognisable {
  /** Folders and links are left out. */
  entries(file: ByteSource, onFault: OnFault): Iterable<ArchiveEntry>;
}
