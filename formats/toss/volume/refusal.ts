import { InputError } from "../../../codecs/errors.ts";

export type RefusalReason =
  | "read-only"
  | "damaged"
  | "incomplete"
  | "no-volume"
  | "bad-name"
  | "name-taken"
  | "bad-parameters"
  | "no-space"
  | "vtoc-full"
  | "fsat-full"
  | "extent-limit";

/** A change that the volumes cannot take. Nothing has been written. Engines turn `reason` into a status. */
export class Refusal extends InputError {
  override name = "Refusal";

  constructor(
    readonly reason: RefusalReason,
    message: string,
  ) {
    super(message);
  }
}
