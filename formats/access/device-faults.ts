// Faults that an emulator or a test puts in an engine's way, since an image has no moving parts.
import { UsageError } from "../../codecs/errors.ts";

/** `error` is a parity or flag error that retrying does not cure. */
export type DeviceFault = "error" | "not-ready";

export type DeviceAccess = "read" | "write";

/** Asked before every transfer, with its place on the device. It answers with a fault, or with nothing. */
export type FaultSource<Fault extends string = DeviceFault> = (
  access: DeviceAccess,
  place: number,
) => Fault | undefined;

/** One device's faults. `Own` are those that only its system knows. */
export class DeviceFaults<Own extends string = never> {
  constructor(
    private readonly source: FaultSource<DeviceFault | Own> | undefined,
    private readonly own: readonly Own[] = [],
  ) {}

  /** What a transfer meets once the device is ready. `awaitReady` returns to have it tried again, or else throws. */
  met(access: DeviceAccess, place: number, awaitReady: () => void): "error" | Own | undefined {
    for (; ; awaitReady()) {
      const fault = this.source?.(access, place);
      if (!fault) return undefined;
      if (fault === "not-ready") continue;
      if (fault === "error" || this.own.includes(fault)) return fault;
      const known = ["error", "not-ready", ...this.own].join(", ");
      throw new UsageError(`this device has no fault "${String(fault)}"; its faults are ${known}`);
    }
  }
}
