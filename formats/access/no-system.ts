import { iso646, ebcdic037, charsetNamed } from "../../codecs/charsets.ts";
import type { Charset } from "../../codecs/charset.ts";
import { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import type { Settings, VolumeSet } from "./system.ts";

const GLANCE = 1 << 14;
/** With no space among them, it takes this many characters to show EBCDIC. */
const FEWEST_TELLING = 8;

/** ISO 646 or EBCDIC, by which makes more letters, digits and spaces of some bytes. */
export function likelyCharset(bytes: Uint8Array): Charset {
  // Runs are left out: E5, which fills a fresh diskette, is a letter in EBCDIC.
  const varied = bytes.filter((byte, at) => byte !== bytes[at - 1]);
  const score = (charset: Charset): number => charset.decode(varied).replace(/[^A-Za-z0-9 ]/g, "").length;
  return score(ebcdic037) > score(iso646) &&
    (varied.includes(ebcdic037.space) || 4 * score(ebcdic037) > 3 * Math.max(varied.length, FEWEST_TELLING))
    ? ebcdic037
    : iso646;
}

/** The character set that the settings name, or else that which the start of a medium suggests. */
export function unlabelledCharset({ payload }: Medium, { charset }: Settings): Charset {
  return charset === undefined ? likelyCharset(payload.read(0, GLANCE)) : charsetNamed(String(charset));
}

/** Stands in for the volumes of media that hold no known system. */
export function noSystem(media: readonly Medium[], settings: Settings): VolumeSet {
  return {
    volumes: media.map(() => ({ name: "", description: "no known system" })),
    charset: unlabelledCharset(media[0], settings),
    files: [],
    findings: new Findings(),
    provisional: new Set(),
    records: () => [],
    regions: () => [],
    check: () => undefined,
  };
}
