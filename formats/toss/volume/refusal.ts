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

/** The way on from any fault that `repair` can mend or give up. */
export const REPAIR_STEP = "platter repair -o writes a mended copy; add --accept-loss if it leaves the fault";

/** The way on from any other. */
export const COPY_STEP = "cp copies the files that can be read to a new volume, and extract --salvage finds others";

/** `sign` says what shows that a part of a file lies on a volume that was not given. */
export function lackOfVolume(sign: string, verb: string): Refusal {
  const step = "If one is lost, extract gives the records that are here";
  return new Refusal("incomplete", `${sign}; give all its volumes to ${verb} it. ${step}`);
}
