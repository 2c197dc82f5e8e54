import { fileLabel, linkedSector } from "../../../formats/dmf/index.ts";
import { volumesOf } from "../contents.ts";
import type { SilentChange, SoundKind } from "./kind.ts";

const DATA = linkedSector.sizes.data;
const spanOf = (size: number) => Math.ceil(size / DATA);

/** Whether the file's sectors, cut into records of the size now in its label, have only blanks left over. */
function holdsAllText({ subject, before: file, touched: [{ before, after }] }: SilentChange) {
  const volumes = volumesOf(subject);
  const charset = volumes.charsetOf();
  const [was, size] = [before, after].map((label) => fileLabel.decode(label, 0, { charset: charset.name }).recordSize);
  if (typeof was !== "number" || typeof size !== "number" || size === 0) return false;
  if (spanOf(size) !== spanOf(was) && file.orders.length > 0) return false;
  const text = [...volumes.records(file.name)].map(({ bytes }) => charset.decode(bytes).padEnd(spanOf(was) * DATA));
  const [all, room] = [text.join(""), spanOf(size) * DATA];
  return all.length % room === 0 && [...all].every((character, at) => at % room < size || character === " ");
}

export const dmf: SoundKind[] = [
  {
    reason: "System Ten: another record size that fits the file's sectors and cuts off only blanks; it is stored once",
    fits: (change) =>
      change.touched.length === 1 &&
      change.touched[0].fields.includes("dmf.file-label.recordSize") &&
      holdsAllText(change),
  },
];
