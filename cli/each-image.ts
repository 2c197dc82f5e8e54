import { HostError, InputError } from "../codecs/errors.ts";
import type { Medium } from "../formats/media/medium.ts";
import type { ExitCode } from "./command.ts";
import { openMedium, type ImageFlagValues } from "./images.ts";
import type { Terminal } from "./terminal.ts";

export function worst(left: ExitCode, right: ExitCode): ExitCode {
  return left > right ? left : right;
}

/** Works on images one by one; one that cannot be opened is reported and does not stop the rest. */
export function eachImage(
  paths: readonly string[],
  flags: ImageFlagValues,
  terminal: Terminal,
  work: (medium: Medium) => ExitCode,
  onBroken: (path: string, reason: string) => void = (_path, reason) => terminal.say(`platter: ${reason}`),
): ExitCode {
  let code: ExitCode = 0;
  for (const path of paths) {
    try {
      code = worst(code, work(openMedium(path, flags, terminal)));
    } catch (error) {
      if (error instanceof InputError) onBroken(path, error.message);
      else if (error instanceof HostError) terminal.say(`platter: ${error.message}`);
      else throw error;
      code = worst(code, error instanceof InputError ? 1 : 2);
    }
  }
  return code;
}
