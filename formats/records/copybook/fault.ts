import { InputError } from "../../../codecs/errors.ts";
import type { Position } from "../../../codecs/json-syntax.ts";

/** What is wrong at a place in a copybook. It gets the copybook's name on its way out. */
export class CopybookFault extends InputError {
  constructor(
    readonly place: Position,
    reason: string,
  ) {
    super(reason);
  }
}

export function refuseAt(place: Position, reason: string): never {
  throw new CopybookFault(place, reason);
}

export type Warn = (place: Position, reason: string) => void;
