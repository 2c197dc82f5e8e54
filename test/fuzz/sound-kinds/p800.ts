import { openImage } from "../../../formats/index.ts";
import { sectorHeader } from "../../../formats/p800/index.ts";
import { volumesOf } from "../contents.ts";
import type { SilentChange, SoundKind } from "./kind.ts";

const [DATA, BLANK] = [400, 0x20];

const touchedRecords = ({ touched, before }: SilentChange) =>
  touched.filter(({ region }) => region.name.startsWith(`${before.name} record `));

/** The length is one less, or the original length is one less than the data, and the last byte of those is a blank. */
function dropsFilling(change: SilentChange) {
  const [hit] = touchedRecords(change);
  if (hit === undefined || change.touched.length > 1 || hit.before.at(-5) !== BLANK) return false;
  const [length, original] = [0, 2].map((at) => hit.after[at] * 256 + hit.after[at + 1]);
  return length === hit.before.length - 5 || original === hit.before.length - 9;
}

/** From the first sector whose count has changed, the file has only zeroes past its counts, under the same cylinder words. */
function leavesOnlyZeroes({ subject, mutant, before: file }: SilentChange) {
  const { set, media } = volumesOf(subject);
  const [sound, { payload }] = [media[0].payload, openImage(mutant.bytes, subject.name)];
  const headers = [...set.regions(0)]
    .filter(({ name }) => name.startsWith(`${file.name} sector `) && name.endsWith(" header"))
    .map(({ extents: [{ offset }] }) => {
      const [was, now] = [sound, payload].map((source) => sectorHeader.decode(source.read(offset, sectorHeader.size)));
      return { was, now, slack: payload.read(offset + sectorHeader.size, DATA).subarray(now.used) };
    });
  const first = headers.findIndex(({ was, now }) => was.used !== now.used);
  const isClean = ({ was, now, slack }: (typeof headers)[number], at: number) =>
    was.cylinder === now.cylinder && (at === 0 || now.used === 0) && slack.every((byte) => byte === 0);
  return first >= 0 && headers.slice(first).every(isClean);
}

export const p800: SoundKind[] = [
  {
    reason: "P800: a record's length leaves out the one blank that may only fill it to a whole word",
    fits: (change) => change.kind === "lengths" && dropsFilling(change),
  },
  {
    reason: "P800: a file is wiped from a sector's count to its end; nothing else counts its sectors",
    fits: (change) => (change.kind === "fewer" || change.kind === "lengths") && leavesOnlyZeroes(change),
  },
  {
    reason: "P800: every record of a user file is overwritten, and such a file may hold any bytes",
    fits: (change) =>
      change.kind !== "gone" &&
      change.before.name.endsWith(".UF") &&
      touchedRecords(change).length === change.before.records?.length,
  },
];
