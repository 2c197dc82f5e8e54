import { concatBytes } from "../../codecs/index.ts";
import { openVolumes, validate, type Medium } from "../../formats/index.ts";
import { sha256 } from "../support/files.ts";

/** What a user gets out of an image: each file's records in every order, and the errors. */
export function contentsOf(medium: Medium) {
  const volumes = openVolumes(medium);
  const digestOf = (name: string, index?: number) =>
    sha256(concatBytes(Array.from(volumes.records(name, { index }), ({ bytes }) => bytes))).slice(0, 16);
  const files = volumes.files.map(({ name, indexes = [] }) => [
    name,
    [digestOf(name), ...indexes.map((_, index) => digestOf(name, index + 1))],
  ]);
  const errors = validate(medium).filter(({ severity }) => severity === "error");
  return { system: volumes.system, files: Object.fromEntries(files), errors: errors.map(({ rule }) => rule) };
}
