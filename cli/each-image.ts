import { HostError, InputError } from "../codecs/errors.ts";
import type { Medium } from "../formats/media/medium.ts";
import { MemberError } from "../formats/media/wrappers/members.ts";
import type { ExitCode } from "./command.ts";
import { imagesNamed, openMedium, type ImageFlagValues } from "./images.ts";
import { sayRefusal } from "./messages.ts";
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
  onBroken: (path: string, reason: string) => void = (_path, reason) => sayRefusal(reason, terminal),
): ExitCode {
  let code: ExitCode = 0;
  for (const [path, own] of imagesNamed(paths, flags)) {
    try {
      code = worst(code, work(openMedium(path, own, terminal)));
    } catch (error) {
      if (error instanceof InputError) onBroken(path, error.message);
      else if (error instanceof HostError || error instanceof MemberError) sayRefusal(error.message, terminal);
      else throw error;
      code = worst(code, error instanceof InputError ? 1 : 2);
    }
  }
  return code;
}
