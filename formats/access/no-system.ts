import { iso646, ebcdic037, charsetNamed } from "../../codecs/charsets.ts";
import type { Charset } from "../../codecs/charset.ts";
import { Findings } from "../media/findings.ts";
import type { Medium } from "../media/medium.ts";
import type { Settings, VolumeSet } from "./system.ts";

const GLANCE = 1 << 14;

/** ISO 646 or EBCDIC, by which makes more letters, digits and spaces of some bytes. */
export function likelyCharset(bytes: Uint8Array): Charset {
  // Runs are left out: E5, which fills a fresh diskette, is a letter in EBCDIC.
  const varied = bytes.filter((byte, at) => byte !== bytes[at - 1]);
  const score = (charset: Charset): number => charset.decode(varied).replace(/[^A-Za-z0-9 ]/g, "").length;
  return score(ebcdic037) > score(iso646) && varied.includes(ebcdic037.space) ? ebcdic037 : iso646;
}

/** Stands in for the volumes of media that hold no known system. */
export function noSystem(media: readonly Medium[], { charset }: Settings): VolumeSet {
  return {
    volumes: media.map(() => ({ name: "", description: "no known system" })),
    charset: charset === undefined ? likelyCharset(media[0].payload.read(0, GLANCE)) : charsetNamed(String(charset)),
    files: [],
    findings: new Findings(),
    provisional: new Set(),
    records: () => [],
    regions: () => [],
    check: () => undefined,
  };
}
