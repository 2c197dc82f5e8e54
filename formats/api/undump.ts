import { refuseArgument } from "../../codecs/arguments.ts";
import { concatBytes } from "../../codecs/bytes.ts";
import { InputError } from "../../codecs/errors.ts";
import { JsonDocument } from "../dump/json-document.ts";
import { imageOfDump, isDump } from "../dump/read.ts";
import { has } from "../media/arguments.ts";
import { aFunction, optionsArgument, textOrBytes, unlessIndex, type Shape } from "../media/options.ts";
import { memorySource } from "../media/source.ts";
import { structureNamed } from "../registry.ts";

export interface EncodeOptions {
  /** Told of a record that was padded, and of an edit that had no effect. */
  readonly onWarning?: (message: string) => void;
}

const OPTIONS: Shape<EncodeOptions> = { onWarning: aFunction };

/** The image file that a dump describes. It takes the dump's text, or the bytes of its file. */
export function encodeImage(dump: string | Uint8Array, options: EncodeOptions = {}): Uint8Array {
  const { onWarning } = optionsArgument("encodeImage", unlessIndex(options), OPTIONS);
  if (has(dump, "next")) refuseArgument("the dump of encodeImage", 'one string (pass [...pieces].join(""))', dump);
  dump = textOrBytes("the dump of encodeImage", dump);
  const bytes = typeof dump === "string" ? new TextEncoder().encode(dump) : dump;
  const { value } = new JsonDocument(memorySource(bytes), "the dump");
  if (!isDump(value)) throw new InputError(`this JSON is no dump of a whole image: it lacks "format": "platter-dump"`);
  return concatBytes(imageOfDump(value, structureNamed, onWarning));
}
