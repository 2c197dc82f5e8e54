// The tag files of a bag, as in RFC 8493, The BagIt File Packaging Format (V1.0).
import { printable } from "../../../codecs/json.ts";
import type { Fixity } from "./fixity.ts";

export const PAYLOAD_FOLDER = "data";

export const BAG_FILES = {
  declaration: "bagit.txt",
  info: "bag-info.txt",
  manifest: "manifest-sha256.txt",
  tagManifest: "tagmanifest-sha256.txt",
} as const;

/** Section 2.1.1. */
export const DECLARATION = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";

/** Whether a validator heeds this path of a bag, so that a stray file there would make the bag invalid. */
export function isHeeded(path: string): boolean {
  return path.startsWith(`${PAYLOAD_FOLDER}/`) || /^((tag)?manifest-[^/]*|fetch)\.txt$/.test(path);
}

/** Sections 2.1.3 and 2.2.1. With two spaces, `sha256sum -c` reads it too. */
export function checksumList(files: readonly (Fixity & { readonly path: string })[]): string {
  const encoded = (path: string): string => path.replace(/[%\r\n]/g, encodeURIComponent);
  return files.map(({ sha256, path }) => `${sha256}  ${encoded(path)}\n`).join("");
}

export interface BagFacts {
  readonly description: string;
  readonly software: string;
  readonly date: Date;
  readonly payload: readonly Fixity[];
}

/** Section 2.2.2. */
export function bagInfo({ description, software, date, payload }: BagFacts): string {
  const octets = payload.reduce((sum, { bytes }) => sum + bytes, 0);
  const elements = {
    "Bag-Software-Agent": software,
    "Bagging-Date": date.toISOString().slice(0, 10),
    "External-Description": description,
    "Payload-Oxum": `${octets}.${payload.length}`,
  };
  return Object.entries(elements)
    .map(([label, value]) => `${label}: ${printable(value)}\n`)
    .join("");
}
