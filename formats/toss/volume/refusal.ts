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

/** The way on for a file that goes on on a volume that was not given, if that cannot be had. */
export function lostVolumeStep({ listedName }: { readonly listedName: string }): string {
  return `If there is no other, platter repair --file ${listedName} --accept-loss makes do with what is here`;
}

export function lackOfVolume(
  file: { readonly name: string; readonly listedName: string },
  verb: string,
  sign: string = `${file.name} has a section on another volume`,
): Refusal {
  return new Refusal("incomplete", `${sign}; give all its volumes to ${verb} it. ${lostVolumeStep(file)}`);
}
