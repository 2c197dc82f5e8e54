import type { Frame } from "../frames.ts";
import { SECTOR_TYPES } from "./track.ts";

const MOST = 256;

/** How many values from `start` on differ by `step` from the one before. */
function runLength(values: readonly number[], start: number, step: number): number {
  let end = start + 1;
  while (values[end] === values[end - 1] + step) end++;
  return end - start;
}

function partsOf(frame: Frame, key: string): string[] {
  return frame.text(key).match(/[^\s,]+/g) ?? [];
}

/** Bytes as short text: `2-26 1` counts up, and `9*26` repeats. */
export function numberRuns(numbers: readonly number[]): string {
  const parts: string[] = [];
  for (let at = 0; at < numbers.length;) {
    const [rising, level] = [runLength(numbers, at, 1), runLength(numbers, at, 0)];
    const first = numbers[at];
    parts.push(rising > 1 ? `${first}-${first + rising - 1}` : level > 1 ? `${first}*${level}` : `${first}`);
    at += Math.max(rising, level);
  }
  return parts.join(" ");
}

export function expandRuns(frame: Frame, key: string): number[] {
  const numbers: number[] = [];
  for (const part of partsOf(frame, key)) {
    const [, first, last = first, times] = /^(\d+)(?:-(\d+)|\*(\d+))?$/.exec(part) ?? [];
    const count = times === undefined ? Number(last) - Number(first) + 1 : Number(times);
    if (!(count > 0 && numbers.length + count <= MOST && Number(last) <= 255)) {
      frame.wrong(key, `up to ${MOST} numbers from 0 to 255, written like "2-26 1" or "9*26"`);
    }
    for (let index = 0; index < count; index++) numbers.push(Number(first) + (times === undefined ? index : 0));
  }
  return numbers;
}

/** Sector types as short text: `data*13 unavailable data*12`. */
export function typeRuns(types: readonly number[]): string {
  const parts: string[] = [];
  for (let at = 0; at < types.length;) {
    const count = runLength(types, at, 0);
    parts.push(SECTOR_TYPES[types[at]] + (count > 1 ? `*${count}` : ""));
    at += count;
  }
  return parts.join(" ");
}

export function typesIn(frame: Frame, most: number): number[] {
  const types: number[] = [];
  for (const part of partsOf(frame, "types")) {
    const [, name, times = "1"] = /^([a-z-]+)(?:\*(\d+))?$/.exec(part) ?? [];
    const type = SECTOR_TYPES.indexOf(name);
    if (type < 0 || types.length + Number(times) > most) {
      frame.wrong("types", `up to ${most} of ${SECTOR_TYPES.join(", ")}, written like "data*25 deleted"`);
    }
    types.push(...new Array<number>(Number(times)).fill(type));
  }
  return types;
}
