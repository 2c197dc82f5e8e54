import { fileURLToPath } from "node:url";
import { refuseArgument } from "../../../codecs/arguments.ts";
import { UsageError } from "../../../codecs/errors.ts";

/** A path as a caller gives it. Node takes a file URL too. */
export function pathArgument(what: string, given: unknown): string {
  if (given instanceof URL && given.protocol === "file:") return fileURLToPath(given);
  if (typeof given !== "string") refuseArgument(what, "a string or a file URL", given);
  if (given.includes("\0")) throw new UsageError(`${what} must name a file, not hold its contents`);
  return given;
}
