import { InputError } from "../../codecs/errors.ts";
import { rules } from "./containers/rules.ts";
import type { Medium, TapeContainer } from "./medium.ts";
import { LARGEST_IMAGE } from "./source.ts";
import { Spool, type Scratch } from "./spool.ts";

/** Opens a tape's file as it is made. One that could not be read back whole is refused. */
export function spooledTape(
  container: TapeContainer,
  name: string,
  chunks: Iterable<Uint8Array>,
  scratch: Scratch | undefined,
): Medium {
  const file = new Spool(scratch);
  for (const chunk of chunks) {
    if (file.size + chunk.length > LARGEST_IMAGE)
      throw new InputError(`${name} would have more than ${LARGEST_IMAGE} bytes, which is the limit for an image`);
    file.write(file.size, chunk);
  }
  const tape = container.open(name, file, {});
  const excess = tape.findings().find(({ rule }) => rule === rules.limit.id);
  if (excess !== undefined) throw new InputError(`${name} could not be read back whole: ${excess.message}`);
  return tape;
}
