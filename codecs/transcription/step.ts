import type { JsonInput } from "./json-input.ts";
import type { JsonOutput } from "./json-output.ts";

/** A position in the bytes of one structure. */
export interface Place {
  bytes: Uint8Array;
  at: number;
  /** Of the room that the field has. */
  end: number;
}

/** One field, between its bytes and its JSON. Both calls give false for all that is not plainly in order. */
export interface Step {
  print(from: Place, json: JsonOutput): boolean;
  scan(json: JsonInput, to: Place): boolean;
}
