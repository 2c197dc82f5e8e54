import { InputError } from "../../../codecs/errors.ts";
import { isAddress, type Address } from "../../../codecs/notations/system-ten.ts";
import { overlayCard } from "../layouts/overlay-card.ts";
import { walk } from "../volume/chains.ts";
import { toAscii, toText } from "../volume/characters.ts";
import { findFile } from "../volume/directory.ts";
import { SYSTEM_POOL } from "../volume/names.ts";
import { SYSTEM_BUFFER, type Memory } from "./memory.ts";
import { searchDrives } from "./open.ts";
import type { Operation } from "./operation.ts";
import { NORMAL, type Normal } from "./outcome.ts";

/** Locations in a partition. */
const MODULE_NAME = 25;
const PROGRAM_CHECK_AREA = 40;

/** _OVRET: a module whose EXEC card names it is loaded, and the caller goes on. */
const RETURN_TO_CALLER = "1300C";

/** The module is in memory, and starts at `address`. */
export interface Execute {
  readonly ok: true;
  readonly condition: "done";
  readonly exit: "execute";
  readonly address: Address;
}

/** The module is not in SYSPOL, and the partition has gone to a load condition. */
export interface NotFound {
  readonly ok: false;
  readonly condition: "module not found";
  readonly exit: "load";
  readonly message: string;
}

function notFound(memory: Memory, name: string): NotFound {
  const message = `L)${name} NOT FOUND.`;
  memory.partition.set(toAscii(message), SYSTEM_BUFFER);
  memory.partition.set(toAscii(String(SYSTEM_BUFFER).padStart(5, "0")), PROGRAM_CHECK_AREA);
  return { ok: false, condition: "module not found", exit: "load", message };
}

/** Loads the module named at 25 in the partition. Memory is changed only once all of it has been read. */
export function fetchOverlay(operation: Operation, memory: Memory): Execute | NotFound | Normal {
  const name = toText(memory.at(MODULE_NAME, 6, "the module's name")).trimEnd();
  const found = searchDrives(operation, SYSTEM_POOL);
  const label = found && findFile(found.disc, found.pool, name);
  if (found === undefined || label === undefined) return notFound(memory, name);
  const loads: [target: Uint8Array, text: string][] = [];
  for (const sector of walk(found.disc, label.data)) {
    const { kind, address, length, text } = overlayCard.decode(found.disc.read(sector));
    const card = `card ${loads.length + 1} of ${SYSTEM_POOL}.${name}`;
    if (kind.name === "exec" && isAddress(address)) {
      for (const [target, characters] of loads) target.set(toAscii(characters));
      return address === RETURN_TO_CALLER ? NORMAL : { ...NORMAL, exit: "execute", address };
    }
    if (kind.name !== "text" || typeof length !== "number" || length > overlayCard.sizes.text) {
      throw new InputError(`${card} is neither a text card nor an EXEC card`);
    }
    loads.push([memory.at(address, length, `the text of ${card}`), text.padEnd(length).slice(0, length)]);
  }
  throw new InputError(`${SYSTEM_POOL}.${name} has no EXEC card`);
}
