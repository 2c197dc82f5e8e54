import { UsageError } from "./errors.ts";

export function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

/** Refuses an argument that is out of range. `what` starts the message: "a file code". */
export function checkRange(what: string, value: number, least: number, most: number): void {
  if (!isWithin(value, least, most))
    throw new UsageError(`${what} is a whole number from ${least} to ${most}, not ${value}`);
}
