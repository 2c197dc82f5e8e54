import { PlatterError, UsageError } from "../../codecs/errors.ts";
import { nearest } from "../../codecs/nearest.ts";

/** A fault in a plugin's code, met after it was loaded. `cause` is what it threw, if it threw. */
export class PluginError extends PlatterError {
  override name = "PluginError";
}

/** The refusal of an unknown name that may be a plugin's. */
export function notLoaded(what: string, name: string, known: readonly string[], more: string = ""): UsageError {
  const close = nearest(name, known);
  const hint = close === undefined ? "if" : `did you mean "${close}"? If`;
  return new UsageError(`no ${what} is named "${name}"; ${hint} a plugin adds it, give --plugin MODULE${more}`);
}
