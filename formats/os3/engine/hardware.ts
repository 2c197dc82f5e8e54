import { DeviceFaults, type DeviceAccess, type DeviceFault, type FaultSource } from "../../access/device-faults.ts";
import type { DeviceClass } from "../layouts/codes.ts";
import { filenameCBits } from "../layouts/filenamec.ts";
import type { FlagName } from "./conditions.ts";
import { halt, Halt } from "./outcome.ts";

/** The bits of appendix A.2 in which a device tells of its own trouble. */
const SENSE_BITS = [
  "unitException",
  "endOfTrack",
  "endOfCylinder",
  "commandReject",
  "interventionRequired",
  "outputParityCheck",
  "busOutCheck",
  "equipmentCheck",
  "cardJam",
  "dataCheck",
  "overrun",
  "stopState",
  "wordCountZero",
  "deviceCheck",
  "dataConverterCheck",
] as const satisfies readonly FlagName[];

type SenseBit = (typeof SENSE_BITS)[number];

/** `error` is a data check, and `not-ready` asks for intervention. The others are bits of filenameC, by name. */
export type HardwareFault = DeviceFault | SenseBit;

/** The place that OPEN and CLOSE ask about. All others count from 1. */
export const WHOLE_FILE = 0;

const UNITS: Readonly<Record<DeviceClass, string>> = { disk: "record", tape: "block", card: "card", printer: "line" };

const notReady = (): never => halt("device not ready", "the device is not ready");

/** The device under an open file. It is asked before a transfer, so one that a fault stops has changed nothing. */
export class Hardware {
  readonly #faults: DeviceFaults<SenseBit>;

  constructor(
    private readonly device: DeviceClass,
    source: FaultSource<HardwareFault> | undefined,
  ) {
    const own = SENSE_BITS.filter((name) => name in filenameCBits[device]);
    this.#faults = new DeviceFaults(source, own);
  }

  /** Whether a transfer has a parity error, which some keywords excuse. Any other fault ends the imperative. */
  hasParityError(access: DeviceAccess, place: number): boolean {
    const fault = this.#faults.met(access, place, notReady);
    if (fault === undefined) return false;
    if (fault === "error" || fault === "dataCheck") return true;
    throw new Halt({ condition: "device fault", senseBit: fault, message: `${fault} at ${this.#nameOf(place)}` });
  }

  /** Ends the imperative at any fault. */
  check(access: DeviceAccess, place: number): void {
    if (this.hasParityError(access, place)) halt("data check", this.parityErrorAt(place));
  }

  parityErrorAt(place: number): string {
    return `a parity error at ${this.#nameOf(place)}`;
  }

  #nameOf(place: number): string {
    return place === WHOLE_FILE ? "the start or end of the file" : `${UNITS[this.device]} ${place}`;
  }
}
