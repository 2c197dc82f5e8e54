import type { LayoutOptions } from "../../../codecs/cursor.ts";
import type { OptionDeclaration } from "../../../codecs/options.ts";
import type { Condition } from "../../../codecs/terms.ts";
import type { DeviceClass } from "./codes.ts";

/** The four classes of device, and the manual's other names for them. */
const CLASSES: Readonly<Record<string, DeviceClass | undefined>> = {
  disk: "disk",
  tape: "tape",
  card: "card",
  printer: "printer",
  miram: "disk",
  reader: "card",
  punch: "card",
};

export const deviceOption = {
  meaning: "The kind of device that the file is on",
  choices: Object.keys(CLASSES),
} satisfies OptionDeclaration;

export function deviceIn({ device }: LayoutOptions): DeviceClass | undefined {
  return device === undefined ? undefined : CLASSES[device];
}

/** The test that `--device` names a class of device. */
export function isDevice(device: DeviceClass): Condition {
  return { option: "device", is: deviceOption.choices.filter((name) => CLASSES[name] === device) };
}
