import type { FaultSource } from "../../access/device-faults.ts";
import type { Image } from "../../media/draft.ts";
import type { Deck } from "../cards/deck.ts";
import type { DeviceClass } from "../layouts/codes.ts";
import type { RibSpecification } from "../macro/specification.ts";
import type { SlotForm } from "../miram/foreign.ts";
import type { HardwareFault } from "./hardware.ts";
import type { Listing } from "./listing.ts";

interface Common {
  /** Keywords that override the program's RIB, as `// DD` does. */
  readonly overrides?: RibSpecification | string;
  /** Asked before each transfer, with the number of its record, block, card or line; by OPEN and CLOSE, with 0. */
  readonly faults?: FaultSource<HardwareFault>;
}

export interface DiskAssignment extends Common {
  readonly device: "disk";
  readonly volumes: Image | readonly Image[];
  /** The name in the VTOC; the logical name by default. */
  readonly file?: string;
  /** Lets OPEN make the file if it is not there. */
  readonly create?: boolean;
  /** The slots of a file that OS/3 made, in place of a guess from its data. */
  readonly slots?: SlotForm;
}

export interface TapeAssignment extends Common {
  readonly device: "tape";
  readonly volumes: Image | readonly Image[];
  /** The name in HDR1. By default input takes any, and output the logical name. */
  readonly file?: string;
  /** The file's place in the set, from 1. Output there loses the files that follow. */
  readonly sequence?: number;
  /** The bytes that a reel takes before its end-of-tape marker; no limit by default. */
  readonly reelBytes?: number;
}

export interface CardAssignment extends Common {
  readonly device: "reader" | "punch" | "read-punch";
  /** The cards to be read. They are not changed. */
  readonly hopper?: Deck;
  readonly stacker?: Deck;
  /** Without it, the punch has no stacker selection. */
  readonly selectStacker?: Deck;
}

export interface PrinterAssignment extends Common {
  readonly device: "printer";
  readonly listing: Listing;
}

/** What job control says of one logical file. */
export type Assignment =
  | DiskAssignment
  | TapeAssignment
  | PrinterAssignment
  | (CardAssignment & { readonly device: "reader"; readonly hopper: Deck })
  | (CardAssignment & { readonly device: "punch"; readonly stacker: Deck })
  | (CardAssignment & { readonly device: "read-punch"; readonly hopper: Deck; readonly stacker: Deck });

export type Device = Assignment["device"];

export const CLASS_OF: Readonly<Record<Device, DeviceClass>> = {
  disk: "disk",
  tape: "tape",
  reader: "card",
  punch: "card",
  "read-punch": "card",
  printer: "printer",
};
