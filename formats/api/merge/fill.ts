// Fill is what formatting leaves in a sector, and what an imaging program writes for one that it cannot read.
import { latin1 } from "../../../codecs/charsets.ts";

const LONGEST_PATTERN = 16;
const FEWEST_REPEATS = 4;
const FAILURE_WORDS = /BAD|MISSING|UNREAD/i;

function hasPeriod(bytes: Uint8Array, period: number): boolean {
  for (let at = period; at < bytes.length; at++) if (bytes[at] !== bytes[at - period]) return false;
  return true;
}

/** The length of the short pattern that the bytes repeat; 0 if there is none. */
function periodOf(bytes: Uint8Array): number {
  const longest = Math.min(LONGEST_PATTERN, bytes.length / FEWEST_REPEATS);
  for (let period = 1; period <= longest; period++) if (hasPeriod(bytes, period)) return period;
  return 0;
}

export function isFill(bytes: Uint8Array): boolean {
  return periodOf(bytes) > 0;
}

/** Fill that says in words what it stands for, such as `-=[BAD SECTOR]=-`. */
export function isFailureNotice(bytes: Uint8Array): boolean {
  const period = periodOf(bytes);
  return period > 1 && FAILURE_WORDS.test(latin1.decode(bytes, 0, period));
}
