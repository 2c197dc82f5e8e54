import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { HostError } from "../../codecs/errors.ts";
import { explaining } from "../../formats/media/host/faults.ts";

/** A script or style sheet, with the hash by which a page's policy allows it. */
export interface Asset {
  readonly text: string;
  readonly hash: string;
}

/** A file that the build made. This module lies two folders deep both as source and when bundled. */
export function builtFile(name: string): string {
  try {
    return createRequire(import.meta.url).resolve(`../../dist/bin/${name}`);
  } catch (cause) {
    throw new HostError(`this copy of Platter lacks dist/bin/${name}; build or install it again`, { cause });
  }
}

const loaded = new Map<string, Asset>();

export function asset(name: string): Asset {
  const known = loaded.get(name);
  if (known !== undefined) return known;
  const path = builtFile(`pages/${name}`);
  const text = explaining(`cannot read ${path}`, () => readFileSync(path, "utf8"));
  const found = { text, hash: `sha256-${createHash("sha256").update(text).digest("base64")}` };
  loaded.set(name, found);
  return found;
}
